-- Every series that is named as an index, a factor or a risk-free series, and where it is named.
-- Kenneth French's series are included without being named.
-- grain: id, role, named_in
-- after: model_sizes

select
    id,
    'risk-free series' as role,
    named_in
from {{ ref('risk_free_ids') }}
union
select
    id,
    'index' as role,
    '--index' as named_in
from {{ listed(var('index'), 'id', 'varchar') }} as flags
-- That word asks for each category's average, unless a series has it as its id.
where id <> 'category' or id in (select given.id from {{ ref('series_summaries') }} as given)
{% for table in ['indexes', 'funds', 'categories', 'asset_classes'] %}
union
select
    index_id as id,
    'index' as role,
    '{{ table }}' as named_in
from {{ source(table) }}
where index_id is not null
{% endfor %}
union
select
    index_id as id,
    'index' as role,
    'portfolios' as named_in
from {{ ref('series') }}
where index_id is not null
union
select
    series.id,
    'index' as role,
    'portfolios' as named_in
from {{ ref('account_list') }} as accounts
inner join {{ ref('series') }} as series on accounts.benchmark_id = series.id
union
select
    factor_id as id,
    case method when 'style' then 'style index' else 'factor' end as role,
    named_in
from {{ ref('stated_terms') }}
union
select
    id,
    'factor' as role,
    'returns' as named_in
from {{ ref('french_series') }}
