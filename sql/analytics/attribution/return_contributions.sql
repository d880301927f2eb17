-- Each security's contribution to the return of a portfolio's stocks, and to the return of its
-- benchmark's stocks. Over several periods, each period's weight times return is multiplied by the
-- portfolio's (or benchmark's) growth before that period, so the contributions add up to the
-- compounded return. A portfolio that is listed in the portfolios table has contributions even
-- without a benchmark.
-- grain: portfolio_id, scope, start_date, security_id, side
-- kind: result view
-- show: portfolio_id, scope, start_date, security_id, portfolio_weight, total_return, contribution,
--     active_contribution, name
-- order: portfolio_id, scope <> 'overall', scope, start_date, contribution desc, security_id, side

with lines as (
    {% for role in ['portfolio', 'benchmark'] %}
    select
        shares.*,
        '{{ role }}' as role,
        members.description_key,
        members.is_short,
        members.rescaled_weight,
        members.security_return
    from {{ ref('scope_shares') }} as shares
    inner join {{ ref('security_weights') }} as members
        on shares.{{ role }}_period_key = members.holding_period_key
    where members.rescaled_weight <> 0
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

periods as (
    select
        lines.portfolio_id,
        lines.scope,
        lines.start_date,
        held.security_id,
        lines.is_short,
        max(lines.end_date) as end_date,
        {% for role in ['portfolio', 'benchmark'] %}
        sum(case when lines.role = '{{ role }}' then lines.rescaled_weight else 0 end)
            as {{ role }}_weight,
        max(lines.security_return) as {{ role }}_return,
        max(lines.{{ role }}_growth_before) as {{ role }}_growth_before,
        {% endfor %}
        max(lines.share_of_days) as share_of_days
    from lines
    inner join {{ ref('security_series') }} as held on lines.description_key = held.description_key
    group by
        lines.portfolio_id, lines.scope, lines.start_date, lines.period_key, held.security_id,
        lines.is_short
),

linked as (
    select
        portfolio_id,
        scope,
        start_date,
        security_id,
        is_short,
        {% for role in ['portfolio', 'benchmark'] %}
        {{ mean_weight(role) }} as {{ role }}_weight,
        {{ return_while_held(role) }} as {{ role }}_return,
        {{ linked_contribution(role) }} as {{ role }}_contribution,
        {% endfor %}
        max(end_date) as end_date
    from periods
    group by portfolio_id, scope, start_date, security_id, is_short
)

select
    linked.portfolio_id,  -- text: The portfolio
    linked.scope,  -- text: The kind of period: single (between two holdings dates), display (a calendar period) or overall
    linked.start_date,  -- date: First day of the period
    linked.security_id,  -- text: The security; a derivative counts as its underlying security
    {{ side_name('linked.is_short') }} as side,  -- text: The side of the portfolio: long or short
    linked.end_date,  -- date: Last day of the period
    securities.name,  -- text: The security's name
    linked.portfolio_weight,  -- fraction: Share of the portfolio's attributed stocks, averaged over the days of the period
    case when linked.benchmark_contribution is not null then linked.benchmark_weight end
        as benchmark_weight,  -- fraction: Average weight in the benchmark; NULL without a benchmark
    coalesce(linked.portfolio_return, linked.benchmark_return)
        as total_return,  -- fraction: The return while it was in the portfolio, or in the benchmark if the portfolio never held it
    linked.portfolio_contribution
        as contribution,  -- fraction: The security's contribution to the portfolio's return
    linked.benchmark_contribution,  -- fraction: Contribution to the benchmark's return
    linked.portfolio_contribution - linked.benchmark_contribution
        as active_contribution  -- fraction: Portfolio contribution less benchmark contribution
from linked
left join {{ ref('security_names') }} as securities on linked.security_id = securities.security_id
