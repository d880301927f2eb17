-- The snapshots: each portfolio at each holdings date, with its total and the period for which
-- these are the latest holdings. Market values are used if every line has one, and weights
-- otherwise. Given weights are used as given: their total is 1. A derivative with an exposure may
-- leave its value blank, which counts as 0. A list is partial, and its weights are used, if the
-- weights keep a fixed ratio to the market values and add up to under 97%. A fixed ratio makes the
-- cosine similarity of the weights and the values equal to 1, apart from rounding.
-- grain: portfolio_id, date

with totals as (
    select
        portfolio_id,
        date,
        count(*) as lines,
        count(*) filter (where market_value is null and exposure is null) as unvalued,
        count(*) filter (where weight is null and exposure is null) as unweighted,
        count(market_value) as valued,
        coalesce(sum(market_value), 0) as market_value,
        coalesce(sum(abs(market_value)), 0) as gross_value,
        coalesce(sum(weight), 0) as weight,
        sum(abs(weight)) as gross_weight,
        max(abs(weight)) as largest_line,
        {% if 'weight' in var('given').get('holdings', []) %}
        sum(weight * market_value) > 0.995 * sqrt(sum(power(weight, 2)))
        * sqrt(sum(power(market_value, 2))) as has_fixed_ratio,
        {% else %}
        false as has_fixed_ratio,
        {% endif %}
        min(source_key) as source_key,
        max(source_key) as last_source_key,
        bool_and(is_part) as is_mix,
        bool_and(from_publisher) as from_publisher
    from {{ ref('portfolio_rows') }}
    where portfolio_id is not null and date is not null
    group by portfolio_id, date
),

unconverted as (
    select distinct
        portfolio_id,
        date,
        missing_rate,
        has_several_units
    from {{ ref('value_rates') }}
    where missing_rate is not null
),

judged as (
    select
        totals.*,
        unconverted.missing_rate,
        coalesce(unconverted.has_several_units, false) as is_unaddable,
        coalesce(totals.has_fixed_ratio, false) and totals.unvalued = 0 and totals.unweighted = 0
        and totals.weight between 1e-9 and {{ nearly_whole() }} - 1e-9 as is_partial
    from totals
    left join unconverted
        on totals.portfolio_id = unconverted.portfolio_id and totals.date = unconverted.date
),

measured as (
    select
        judged.*,
        is_partial or valued = 0 or (unvalued > 0 and unvalued >= unweighted) as is_weighted
    from judged
)

select
    portfolio_id,
    date,
    cast(row_number() over (order by portfolio_id, date) as integer) as snapshot_key,
    {{ yyyymmdd('date') }} as day_number,
    cast(lines as integer) as lines,
    is_weighted,
    -- An exposure beside market values is in money, even where the weights are used.
    case when is_partial then gross_weight / gross_value else 1 end as exposure_scale,
    case when is_weighted then unweighted else unvalued end > 0 as lacks_size,
    case when is_weighted then weight else market_value end as listed_total,
    -- Weights relative to a total near zero would be meaningless.
    case
        when is_weighted then 1
        when is_unaddable then null
        when market_value > 0 and 100 * market_value >= gross_value then market_value
    end as total,
    case
        when is_unaddable and not is_weighted then 'unknown, as there is ' || missing_rate
        when is_weighted or (market_value > 0 and 100 * market_value >= gross_value) then null
        when market_value > 1e-12 * gross_value then 'under 1% of the gross'
        else 'zero or less'
    end as total_fault,
    missing_rate,
    case when unweighted = 0 and largest_line is not null then weight end as given_weight,
    gross_weight,
    largest_line,
    source_key,
    last_source_key,
    from_publisher,
    is_mix,
    coalesce(lag(date) over (partition by portfolio_id order by date), {{ dawn() }})
        as previous_date,
    {{ validity('date', 'portfolio_id') }}
from measured
