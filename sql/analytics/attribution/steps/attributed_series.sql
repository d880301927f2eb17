-- The series that attribution may need, and which input table has the daily data of each, if any.
-- As in the monthly returns, returns take precedence over prices. A series uses monthly data if its
-- daily data cannot all be converted to the run's currency, because its returns change currency or
-- a distribution lacks an exchange rate.
-- grain: series_key

with used as (
    select series_key from {{ ref('security_series') }}
    union
    select series_key from {{ ref('portfolio_series') }}
),

unpaid as (
    select distinct series_key from {{ ref('missing_rates') }}
    where lacks_payout
)

select
    series.series_key,
    series.id,
    case
        when frequencies.input_table = 'returns' and moved.has_several_units then null
        when unpaid.series_key is not null then null
        when frequencies.frequency = 'daily' and frequencies.input_table <> 'rates'
            then frequencies.input_table
    end
        as daily_table
from used
inner join {{ ref('series') }} as series on used.series_key = series.series_key
left join {{ ref('series_frequencies') }} as frequencies on series.id = frequencies.id
left join {{ ref('foreign_series') }} as moved on used.series_key = moved.series_key
left join unpaid on used.series_key = unpaid.series_key
qualify row_number() over (partition by series.series_key order by frequencies.input_table desc) = 1
