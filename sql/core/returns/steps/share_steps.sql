-- The growth in a reinvesting holder's shares on each price date, in total and from splits alone.
-- Where an adjusted price is corrected, the price moves as the unadjusted close and the listed
-- payout do. A change from pence to pounds works like a split of 100 for 1.
-- grain: summary_key, date

with steps as (
    select
        id,
        price_date,
        ln(1 + shares) + log_split as log_units,
        log_split
    from {{ ref('reinvestments') }}
    union all
    select
        id,
        date as price_date,
        listed_move - adjusted_move as log_units,
        0 as log_split
    from {{ ref('adjustment_faults') }}
    where is_mended
    union all
    {% set log_size %}ln({{ unit_size('unit') }} / {{ unit_size('previous_unit') }}){% endset %}
    select
        id,
        valid_from as price_date,
        {{ log_size }} as log_units,
        {{ log_size }} as log_split
    from {{ ref('price_units') }}
    where {{ main_currency('unit') }} = {{ main_currency('previous_unit') }}
)

select
    habits.summary_key,
    steps.price_date as date,
    {{ month_of('steps.price_date') }} as month_number,
    sum(steps.log_units) as log_units,
    sum(steps.log_split) as log_split
from steps
inner join {{ ref('price_habits') }} as habits on steps.id = habits.id
group by habits.summary_key, steps.price_date
