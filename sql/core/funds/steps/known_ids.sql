-- Every id that an input or a setting may refer to.
-- grain: kind, id
-- kind: view

select
    'series' as kind,
    id
from {{ ref('series') }}
union
select
    'prices' as kind,
    id
from {{ ref('series_summaries') }}
where input_table = 'prices'
union
select
    'fund' as kind,
    fund_id as id
from {{ ref('funds') }}
union
select
    'category' as kind,
    category as id
from {{ ref('funds') }}
where category is not null
union
select
    'category' as kind,
    category as id
from {{ ref('category_changes') }}
where category is not null
union
select
    'broad asset class' as kind,
    broad_asset_class as id
from {{ source('categories') }}
where broad_asset_class is not null
union
select distinct
    'portfolio' as kind,
    portfolio_id as id
from {{ source('holdings') }}
union
select
    'portfolio' as kind,
    id
from {{ ref('series') }}
where is_mix
union
select
    'portfolio' as kind,
    account_id as id
from {{ ref('account_list') }}
union
-- The benchmark of a mix or an account is useful even if it has only returns.
select
    'portfolio' as kind,
    id
from {{ ref('series_references') }}
where named_in = 'portfolios'
