-- Portfolios and periods that could not be attributed, holdings that are long out of date, and
-- groups that may not be what the user meant.
-- grain: code, id, date
-- kind: check

select
    {{ issue('warning', 'holdings', 'no_attribution_span', 'portfolio_id') }},
    case
        when last_return_day is null
            then {{ say(
                '{} is not attributed: none of its holdings has returns or prices under the same '
                'id.', 'portfolio_id'
            ) }}
        else {{ say(
            '{} is not attributed: the attribution would start on {} and end on {}, but the '
            'returns run from {} to {}. Set attribution.start and attribution.end within the '
            'data, or add returns.',
            'portfolio_id', add_days('first_weights_date', 1), 'last_day',
            add_days('first_return_day', 1), 'last_return_day'
        ) }}
    end as message
from {{ ref('analysis_periods') }}
where benchmark_id is not null and (last_day is null or last_day <= first_weights_date)
union all
select
    {{ issue('warning', 'holdings', 'period_excluded', 'portfolio_id', 'min(start_date)') }},
    {{ say(
        '{}: {} period(s) between {} and {} are left out of the attribution, because {}.',
        'portfolio_id', 'count(*)', 'min(start_date)', 'max(end_date)', 'excluded_reason'
    ) }} as message
from {{ ref('period_returns') }}
where benchmark_id is not null and excluded_reason is not null
group by portfolio_id, excluded_reason
union all
select
    {{ issue('warning', 'holdings', 'stale_holdings', 'portfolio_id') }},
    {{ say(
        '{}: its holdings are used up to {} days from the holdings date, assuming no trades. Add '
        'holdings for more dates, or shorten the attribution with attribution.start and '
        'attribution.end.', 'portfolio_id', 'max(age)'
    ) }} as message
from (
    select
        portfolio_id,
        greatest(
            {{ days('holdings_date', 'end_date') }}, {{ days('weights_date', 'holdings_date') }}
        ) as age
    from {{ ref('holding_periods') }}
    where
        has_benchmark and holding_period_key in (
            select attributable.holding_period_key
            from {{ ref('attributable_periods') }} as attributable
        )
) as ages
-- Annual holdings raise no warning, even if they are a month late.
where age > 400
group by portfolio_id
union all
select
    {{ issue('warning', 'securities', 'unclassified_group', 'portfolio_id') }},
    {{ say(
        '{}: on average {} of the portfolio and {} of its benchmark are attributed as '
        'unclassified. Give those securities a value for each column named in '
        'attribution.group_by.',
        'portfolio_id', percent('sum(abs(portfolio_weight))'),
        percent('sum(abs(benchmark_weight))')
    ) }} as message
from {{ ref('average_weights') }}
where level = {{ var('group_columns') | length }} and group_name like '%unclassified%'
group by portfolio_id
