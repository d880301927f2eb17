-- Every series that is named as an index or a risk-free series, and who names it.
-- grain: id, role, named_in

select
    id,
    'risk-free series' as role,
    '--risk-free' as named_in
from {{ listed([var('risk_free_id')] if var('risk_free_id') else [], 'id', 'varchar') }} as flag
union
select
    id,
    'index' as role,
    '--index' as named_in
from {{ listed(var('index'), 'id', 'varchar') }} as flags
-- That word asks for each category's average, unless a series has it as its id.
where id <> 'category' or id in (select given.id from {{ ref('series_summaries') }} as given)
{% for table, column, role in [
    ('indexes', 'index_id', 'index'),
    ('funds', 'index_id', 'index'),
    ('categories', 'index_id', 'index'),
    ('asset_classes', 'index_id', 'index'),
    ('categories', 'risk_free_id', 'risk-free series'),
] %}
union
select
    {{ column }} as id,
    '{{ role }}' as role,
    '{{ table }}' as named_in
from {{ source(table) }}
where {{ column }} is not null
{% endfor %}
{% if var('has_mixes') %}
union
select
    index_id as id,
    'index' as role,
    'portfolios' as named_in
from {{ ref('mix_indexes') }}
{% endif %}
