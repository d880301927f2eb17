-- The portfolio's and the benchmark's return in each single period, or why the period is excluded.
-- A portfolio or benchmark is usable if its rescaled weights add up to 1. They do not if it, or a
-- fund that it holds, is too close to market-neutral. Leverage multiplies through held funds, so
-- net weight as a share of gross weight is tested again on the whole portfolio. A period without a
-- benchmark is not attributed, but it may still have return contributions.
-- grain: period_key

with returns as (
    select
        holding_period_key,
        1 + sum(contribution) as growth,
        1 + sum(local_contribution) as local_growth
    from {{ ref('group_weights') }}
    where level = 1
    group by holding_period_key
    having
        abs(sum(weight) - 1) < 1e-9
        and {{ literal(var('attribution.min_net_share')) }} * sum(abs(weight)) <= 1 + 1e-9
),

-- The portfolios that have some daily data, and whose benchmarks do too.
daily as (
    select members.portfolio_id
    from {{ ref('attribution_members') }} as members
    where
        members.member_id in (
            select periods.portfolio_id
            from {{ ref('holding_periods') }} as periods
            inner join {{ ref('period_positions') }} as lines
                on periods.holding_period_key = lines.holding_period_key
            where lines.is_daily and lines.held_period_key is null
        )
    group by members.portfolio_id
    having min(members.role) <> max(members.role)
),

outcomes as (
    select
        periods.*,
        returns.growth,
        returns.local_growth,
        case
            when returns.growth is not null then null
            when snapshots.total is null
                then 'has a total market value of ' || snapshots.total_fault
            when attributable.holding_period_key is null
                then 'holds nothing but exceptions: no stock has returns for the whole period'
            else {{ say(
                'has, or holds a fund with, a net stock weight under {} of the gross, '
                'as when market-neutral or net short; '
                'attribute its long book with --set attribution.side=long',
                percent(var('attribution.min_net_share'))
            ) }}
        end as fault
    from {{ ref('holding_periods') }} as periods
    inner join {{ ref('snapshots') }} as snapshots on periods.snapshot_key = snapshots.snapshot_key
    left join returns on periods.holding_period_key = returns.holding_period_key
    left join {{ ref('attributable_periods') }} as attributable
        on periods.holding_period_key = attributable.holding_period_key
)

select
    periods.*,
    {% for role in ['portfolio', 'benchmark'] %}
    {{ role }}.holding_period_key as {{ role }}_period_key,
    {{ role }}.source_date as {{ role }}_source_date,
    {{ role }}.inference as {{ role }}_inference,
    {{ role }}.growth as {{ role }}_growth,
    {{ role }}.local_growth as {{ role }}_local_growth,
    {% endfor %}
    portfolio.growth is not null
    and (benchmark.growth is not null or benchmark.holding_period_key is null) as has_contributions,
    {{ growth_between('at_start', 'at_end') }} as reported_growth,
    case
        when portfolio.growth + benchmark.growth is not null then null
        when periods.benchmark_id is null then 'it has no benchmark'
        when benchmark.holding_period_key is null then {{ say(
            'its benchmark {} has no holdings', 'periods.benchmark_id'
        ) }}
        when
            periods.weights_date < spans.first_return_day
            or periods.end_date > spans.last_return_day
            then {{ say(
                'the period lies outside the returns, which run from {} to {}',
                add_days('spans.first_return_day', 1), 'spans.last_return_day'
            ) }}
        {% for day in ['weights_date', 'end_date'] %}
        when periods.{{ day }} <> last_day(periods.{{ day }}) and daily.portfolio_id is null
            then {{ say(
                '{} is inside a month, which needs daily returns or prices', 'periods.' ~ day
            ) }}
        {% endfor %}
        else coalesce('the portfolio ' || portfolio.fault, 'the benchmark ' || benchmark.fault)
    end as excluded_reason
from {{ ref('single_periods') }} as periods
inner join {{ ref('analysis_periods') }} as spans on periods.portfolio_id = spans.portfolio_id
left join daily on periods.portfolio_id = daily.portfolio_id
{% for role in ['portfolio', 'benchmark'] %}
left join outcomes as {{ role }}
    on
        periods.{{ role }}_id = {{ role }}.portfolio_id
        and periods.weights_date = {{ role }}.weights_date
        and periods.end_date = {{ role }}.end_date
{% endfor %}
left join {{ ref('portfolio_series') }} as reported on periods.portfolio_id = reported.portfolio_id
{% for mark, day in [('at_start', 'weights_date'), ('at_end', 'end_date')] %}
left join {{ ref('period_end_levels') }} as {{ mark }}
    on reported.series_key = {{ mark }}.series_key and periods.{{ day }} = {{ mark }}.date
{% endfor %}
