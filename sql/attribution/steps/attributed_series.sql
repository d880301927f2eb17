-- The series that attribution may need, and where each has its daily data, if it has any.
-- Returns win over prices here too.
-- grain: series_key

with used as (
    select series_key from {{ ref('security_series') }}
    union
    select series_key from {{ ref('portfolio_series') }}
)

select
    series.series_key,
    series.id,
    case
        when frequencies.frequency = 'daily' and frequencies.input_table <> 'rates'
            then frequencies.input_table
    end
        as daily_table
from used
inner join {{ ref('series') }} as series on used.series_key = series.series_key
left join {{ ref('series_frequencies') }} as frequencies on series.id = frequencies.id
qualify row_number() over (partition by series.series_key order by frequencies.input_table desc) = 1
