-- Correlations of monthly total returns over each period in mpt.windows, between the parts of each
-- mix and between the series in mpt.correlations. Each pair appears in both orders.
-- grain: id, other_id, as_of, months
-- kind: result view
-- needs: mixes, mpt.correlations
-- warnings: series
-- order: as_of desc, months, id, other_id

with windows as (
    select
        pairs.*,
        calendar.month_number as as_of_month,
        lengths.months,
        coalesce(calendar.month_number - one.first_month + 1, 0) as history,
        coalesce(calendar.month_number - other.first_month + 1, 0) as other_history
    from {{ ref('correlated_pairs') }} as pairs
    cross join {{ listed(var('mpt.windows'), 'months') }} as lengths
    cross join {{ ref('rating_span') }} as span
    inner join {{ ref('calendar') }} as calendar
        on calendar.month_number between span.first_month and span.last_month
    {% for run, key in [('one', 'series_key'), ('other', 'other_key')] %}
    left join {{ ref('unbroken_histories') }} as {{ run }}
        on
            pairs.{{ key }} = {{ run }}.series_key
            and calendar.month_number between {{ run }}.first_month and {{ run }}.last_month
    {% endfor %}
),

-- Grouping by the ids from the start means that a query for one pair calculates no other pair.
moments as (
    select
        windows.id,
        windows.other_id,
        windows.as_of_month,
        windows.months,
        windows.history,
        windows.other_history,
        covar_pop(one.total_return, other.total_return) as covariance,
        sqrt(var_pop(one.total_return)) as deviation,
        sqrt(var_pop(other.total_return)) as other_deviation
    from windows
    left join {{ ref('return_months') }} as one
        on
            windows.series_key = one.series_key
            and windows.as_of_month - windows.months < one.month_number
            and windows.as_of_month >= one.month_number
    left join {{ ref('return_months') }} as other
        on windows.other_key = other.series_key and one.month_number = other.month_number
    group by 1, 2, 3, 4, 5, 6
),

judged as (
    select
        moments.*,
        coalesce(
            {% for id, history in [('id', 'history'), ('other_id', 'other_history')] %}
            {{ id }} || ' has ' || {{ short_history('return', history, 'as_of_month', 'months') }},
            {% endfor %}
            -- A deviation this small is rounding noise.
            case
                when least(deviation, other_deviation) <= 1e-9
                    then 'the return of one of them is flat'
            end
        ) as unavailable_reason
    from moments
)

select
    id,  -- text: The id of the fund, index or mix
    other_id,  -- text: The id of the other series in the pair
    {{ month_end('as_of_month') }}
        as as_of,  -- date: The last day of the rating month
    months,  -- integer: Length of the window in months
    case
        when unavailable_reason is null
            then least(greatest(covariance / (deviation * other_deviation), -1), 1)
    end as correlation,  -- number: Correlation of the two series' monthly returns, from -1 to 1
    unavailable_reason  -- text: Why there is no correlation
from judged
