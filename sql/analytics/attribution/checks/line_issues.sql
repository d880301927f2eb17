-- Where attribution rests on less than the whole portfolio, or on weights that could not drift.
-- Periods that are left out whole have a warning of their own.
-- grain: code, id
-- kind: check

with kept as (
    select distinct
        weights_date,
        end_date
    from {{ ref('period_returns') }}
    where excluded_reason is null
),

shares as (
    select
        periods.portfolio_id,
        periods.weights_date,
        -- What was lost before the period weighs nothing. What given weights leave unlisted is no
        -- security, and has a warning of its own.
        sum(
            case
                when
                    lines.excluded_reason like '%returns%' and coalesce(lines.drift, 1) > 0
                    and lines.part <> 'unlisted'
                    then abs(lines.source_weight)
                else 0
            end
        ) as without_returns,
        sum(
            case
                when
                    lines.excluded_reason is null and lines.drift is null
                    and periods.inference <> 'actual'
                    then abs(lines.source_weight)
                else 0
            end
        ) as held_still,
        bool_or(periods.holdings_date <> last_day(periods.holdings_date)) as is_mid_month
    from {{ ref('period_positions') }} as lines
    inner join {{ ref('holding_periods') }} as periods
        on lines.holding_period_key = periods.holding_period_key
    inner join kept on periods.weights_date = kept.weights_date and periods.end_date = kept.end_date
    group by periods.holding_period_key, periods.portfolio_id, periods.weights_date
)

select
    {{ issue('warning', 'returns', 'exceptions', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight is left out of a period for want of returns. '
        'attribution_weights lists the securities.', 'portfolio_id', percent('max(without_returns)')
    ) }} as message
from shares
where without_returns > 0.01
group by portfolio_id
union all
select
    {{ issue('warning', 'returns', 'weights_held_still', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight could not be inferred to the start of a period, '
        'and is carried unchanged. ', 'portfolio_id', percent('max(held_still)')
    ) }} || case
        when bool_or(is_mid_month)
            then 'A holdings date inside a month needs daily returns or prices.'
        else 'Add the missing returns, those of held funds included.'
    end as message
from shares
where held_still > 0.01
group by portfolio_id
