-- Each price, with the range of days for which it is the first price to reflect any distribution or
-- split. A monthly price counts as the month-end price, whatever its day. So does a money market
-- fund's last price of each month, because its payout on a weekend causes no later fall in price.
-- grain: id, date
-- kind: view

{% set closes_month %}(habits.frequency = 'monthly' or habits.is_steady){% endset %}

select
    habits.id,
    dated.summary_key,
    dated.date,
    dated.month_number,
    dated.figure as price,
    habits.adjusted,
    coalesce(dated.unit, stated.unit, {{ run_currency() }}) as unit,
    habits.frequency,
    {{ covers_to('dated.date', 'nullif(months.closing_date, dated.date)', closes_month) }}
        as covers_to,
    {{ covers_to('dated.previous_date', 'dated.date', closes_month) }} as covers_after,
    {{ log_move('dated.figure', 'dated.previous_figure') }} as move,
    habits.typical_move
from {{ ref('dated_rows') }} as dated
inner join {{ ref('price_habits') }} as habits on dated.summary_key = habits.summary_key
inner join {{ ref('dated_months') }} as months
    on dated.summary_key = months.summary_key and dated.month_number = months.month_number
left join {{ ref('series_currencies') }} as stated
    on habits.id = stated.id and {{ is_converting() }}
