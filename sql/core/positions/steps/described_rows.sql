-- The rows of the securities table, together with the companies from the SEC's files. This is where
-- those companies enter the pipeline. The user's own figures take precedence, column by column.
-- grain: security_id, valid_from
-- kind: view

{% set names = var('attributes') | map(attribute='name') | list %}
{% set filled = company_columns().split() %}

with starts as (
    select
        security_id,
        valid_from as date
    from {{ ref('company_rows') }}
    union
    select
        security_id,
        valid_from as date
    from {{ ref('security_rows') }}
    where security_id in (select listed.security_id from {{ ref('listed_companies') }} as listed)
),

periods as (
    select
        security_id,
        {{ validity('date', 'security_id', backdated=false) }}
    from starts
)

select
    security_id,
    {{ names | join(', ') }},
    false as is_from_sec,
    valid_from,
    valid_until
from {{ ref('security_rows') }}
where
    security_id not in (select listed.security_id from {{ ref('listed_companies') }} as listed)
union all
select
    periods.security_id,
    {% for name in names %}
    {% if name in filled %}
    coalesce(own.{{ name }}, company.{{ name }}) as {{ name }},
    {% else %}
    own.{{ name }},
    {% endif %}
    {% endfor %}
    company.security_id is not null as is_from_sec,
    periods.valid_from,
    periods.valid_until
from periods
left join {{ ref('security_rows') }} as own
    on periods.security_id = own.security_id and {{ in_force('own', 'periods.valid_from') }}
left join {{ ref('company_rows') }} as company
    on periods.security_id = company.security_id and {{ in_force('company', 'periods.valid_from') }}
