-- Portfolios whose attribution leaves out some holdings, or uses weights that could not be adjusted
-- for price changes. The weights are those at the start of the period, as in attribution_weights.
-- Periods that are excluded entirely have a separate warning. Every listed portfolio gets
-- contributions by default, so for a portfolio that has only contributions, the excluded weight is
-- a note and not a warning.
-- grain: code, id
-- kind: check

with kept as (
    select
        weights_date,
        end_date,
        bool_or(excluded_reason is null) as is_attributed
    from {{ ref('period_returns') }}
    where has_contributions
    group by weights_date, end_date
),

-- A security that was already a total loss has no weight. The unlisted remainder of the given
-- weights is not a security, and has a separate warning.
flagged as (
    select
        holding_period_key,
        excluded_reason is not null as is_left_out,
        abs(coalesce(weight, source_weight)) as weight
    from {{ ref('inferred_weights') }}
    where
        (excluded_reason like '%returns%' and part <> 'unlisted')
        or (
            excluded_reason is null and drift is null and holding_period_key in (
                select periods.holding_period_key from {{ ref('holding_periods') }} as periods
                where periods.inference <> 'actual'
            )
        )
),

shares as (
    select
        periods.portfolio_id,
        bool_or(periods.has_benchmark and kept.is_attributed) as is_attributed,
        sum(case when flagged.is_left_out then flagged.weight else 0 end) as without_returns,
        sum(case when flagged.is_left_out then 0 else flagged.weight end) as held_still,
        bool_or(periods.holdings_date <> last_day(periods.holdings_date)) as is_mid_month
    from flagged
    inner join {{ ref('holding_periods') }} as periods
        on flagged.holding_period_key = periods.holding_period_key
    inner join kept on periods.weights_date = kept.weights_date and periods.end_date = kept.end_date
    group by periods.holding_period_key, periods.portfolio_id
)

select
    {{ issue('warning', 'returns', 'exceptions', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight is left out of a period because those securities have no '
        'returns. See attribution_weights for the securities.',
        'portfolio_id', percent('max(without_returns)')
    ) }} as message
from shares
where is_attributed and without_returns > 0.01
group by portfolio_id
union all
select
    {{ issue('info', 'returns', 'partial_contributions', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight is left out of its contributions in a period because those '
        'securities have no returns. fundsql explain names the securities.',
        'portfolio_id', percent('max(without_returns)')
    ) }} as message
from shares
where
    not is_attributed and without_returns > 0.01
    and portfolio_id in (
        select scopes.portfolio_id from {{ ref('scopes') }} as scopes
        where scopes.benchmark_growth is null
    )
group by portfolio_id
union all
select
    {{ issue('warning', 'returns', 'weights_held_still', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight could not be adjusted for price changes between the holdings '
        'date and the start of a period, and is carried unchanged. ',
        'portfolio_id', percent('max(held_still)')
    ) }} || case
        when bool_or(is_mid_month)
            then 'A holdings date inside a month needs daily returns or prices.'
        else 'Add the missing returns, including those of the funds that it holds.'
    end as message
from shares
where is_attributed and held_still > 0.01
group by portfolio_id
