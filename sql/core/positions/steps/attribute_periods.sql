-- The periods in which no security attribute changes, for the dates at which attributes may be
-- needed. attributes_date is the period's first day, on which the securities or cap_breakpoints
-- table changed. If neither table has dates, there is one period, and every attribute is calculated
-- once.
-- grain: attributes_date

with wanted as (
    select date from {{ ref('snapshots') }}
    union
    select month_end as date from {{ ref('calendar') }}
    {% if var('attribution.start') %}
    union
    select {{ add_days(literal(var('attribution.start')), -1) }} as date
    {% endif %}
),

changes as (
    select {{ dawn() }} as date
    union
    select valid_from as date from {{ ref('described_rows') }}
    union
    select date from {{ source('cap_breakpoints') }}
),

timeline as (
    select
        date,
        true as is_wanted
    from wanted
    union all
    select
        date,
        false as is_wanted
    from changes
),

placed as (
    select
        date,
        is_wanted,
        max(case when not is_wanted then date end) over (order by date) as attributes_date
    from timeline
)

select
    attributes_date,
    {{ validity('attributes_date') }}
from placed
where is_wanted
group by attributes_date
