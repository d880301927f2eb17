-- Ids of the same kind (series, portfolios or funds) that differ only in case, and so count as two
-- ids. A mix is both a series and a portfolio, and a fund's share classes name their portfolio.
-- Each pair is reported once.
-- grain: id
-- kind: input check

with ids as (
    select
        'series' as kind,
        case when is_mix then 'mixes' else 'returns' end as input_table,
        id
    from {{ ref('series') }}
    union all
    select
        'portfolios' as kind,
        'mixes' as input_table,
        id
    from {{ ref('series') }}
    where is_mix
    union all
    select distinct
        'portfolios' as kind,
        'holdings' as input_table,
        portfolio_id as id
    from {{ source('holdings') }}
    union all
    select
        'portfolios' as kind,
        'funds' as input_table,
        portfolio_id as id
    from {{ ref('listed_funds') }}
    union all
    select
        'funds' as kind,
        'funds' as input_table,
        fund_id as id
    from {{ ref('listed_funds') }}
),

pairs as (
    select
        case when bool_and(input_table = 'mixes') then 'mixes' else kind end as noun,
        max(input_table) as input_table,
        min(id) as one,
        max(id) as other
    from ids
    group by kind, lower(id)
    having min(id) <> max(id)
)

select
    {{ issue('warning', 'pairs.input_table', 'id_spelling', 'one') }},
    {{ say(
        '{} and {} differ only in case, and count as two {}. If they are the same, use one '
        'spelling.',
        'one', 'other', 'noun'
    ) }} as message
from pairs
qualify row_number() over (partition by lower(one) order by noun desc, input_table asc) = 1
