-- Categories with only one portfolio. With --index category, that portfolio's funds would be
-- compared with themselves.
-- grain: id
-- kind: check
-- needs: returns, prices
-- needs: has_category_index

select
    {{ issue('warning', 'funds', 'own_average', 'periods.category') }},
    {{ say(
        'The category {} has one portfolio in {}, so that portfolio is its own benchmark, and its '
        'alpha, beta and capture ratios are meaningless. Add its peers, or name a series with '
        '--index.',
        'periods.category', month_label('span.last_month')
    ) }} as message
from {{ ref('category_periods') }} as periods
inner join {{ ref('rating_span') }} as span
    on span.last_month between periods.from_month and periods.to_month
inner join {{ ref('category_months') }} as average
    on periods.index_key = average.series_key and span.last_month = average.month_number
where average.portfolios = 1
group by periods.category, span.last_month
