-- Each statistic for the long and the short side, over the positions that are eligible for the
-- statistic. A derivative contributes no dividends, shares, par value or known maturity, and
-- contributes a coupon only if it has one.
-- grain: snapshot_key, is_short, statistic
-- kind: view

with statistics as (
    select {{ blank('varchar') }} as statistic
    where false
    {% call(name, unit_term) for_each_statistic() %}
    union all
    select '{{ name }}' as statistic
    {% endcall %}
),

-- Where a term is always 1, its sum is the covered weight too.
sums as (
    select
        {% call(name, unit_term) for_each_statistic() %}
        {% if unit_term and name in var('known_attributes') %}
        {{ name }}_{{ unit_term }} as {{ name }}_covered,
        {% endif %}
        {% endcall %}
        term_sums.*
    from {{ ref('statistic_term_sums') }} as term_sums
),

-- The sums are in separate columns. Here each statistic gets a row with its own three sums.
eligible as (
    select
        sums.snapshot_key,
        sums.is_short,
        statistics.statistic,
        {% for term in ['numerator', 'denominator', 'covered'] %}
        case
            {% call(name, unit_term) for_each_statistic() %}
            {% if name in var('known_attributes') %}
            when statistics.statistic = '{{ name }}' then sums.{{ name }}_{{ term }}
            {% endif %}
            {% endcall %}
            when false then {{ blank('double') }}  -- The inputs may allow no statistic.
        end as {{ term }},
        {% endfor %}
        sums.weight
    from sums
    cross join statistics
    where case
        when
            statistics.statistic in (
                'dividend_yield', 'long_term_earnings_growth', 'earnings_growth',
                'book_value_growth', 'sales_growth', 'cash_flow_growth'
            )
            then sums.asset_class = 'stock' and sums.instrument = 'security'
        when statistics.statistic in ('price', 'maturity')
            then sums.asset_class = 'bond' and sums.instrument = 'security'
        when statistics.statistic = 'coupon'
            then sums.asset_class = 'bond' and (sums.instrument = 'security' or sums.has_coupon)
        when statistics.statistic = 'emerging_market' then sums.asset_class not in ('cash', 'other')
        when statistics.statistic in ('illiquid', 'exotic', 'inverse_floater')
            then sums.asset_class <> 'cash'
        else sums.asset_class = 'stock'
    end
),

ratios as (
    select
        snapshot_key,
        is_short,
        statistic,
        sum(weight) as eligible_weight,
        sum(covered) as covered_weight,
        sum(numerator) / nullif(sum(denominator), 0) as ratio
    from eligible
    group by snapshot_key, is_short, statistic
)

select
    snapshot_key,
    is_short,
    statistic,
    eligible_weight,
    covered_weight,
    case statistic
        when 'market_cap' then exp(ratio)
        when 'past_earnings_growth' then power(ratio, cast(1 as double) / 3) - 1
        else ratio
    end as figure
from ratios
