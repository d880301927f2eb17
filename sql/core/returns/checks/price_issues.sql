-- Prices that are certainly or probably wrong.
-- grain: code, id, date
-- kind: input check
-- needs: prices

with steps as (
    select
        summaries.id,
        dated.date,
        dated.figure as price,
        dated.previous_figure as previous
    from {{ ref('dated_rows') }} as dated
    inner join {{ ref('series_summaries') }} as summaries
        on dated.summary_key = summaries.summary_key
    where summaries.input_table = 'prices' and summaries.lowest <= 0
),

-- A date that has both an adjusted and an unadjusted price counts as adjusted.
unadjusted_dates as (
    select given.id
    from {{ source('prices') }} as given
    inner join {{ ref('series_summaries') }} as summaries on given.id = summaries.id
    where
        summaries.has_adjusted and not summaries.is_all_adjusted
        and given.date is not null and {{ is_figure('given.price') }}
    group by given.id, given.date
    having not bool_or(coalesce(given.adjusted, false))
)

select
    {{ issue('error', 'prices', 'price_after_zero', 'id', 'min(date)') }},
    {{ say(
        '{} has a price on {} after a price of 0, which means a total loss. If the 0 means a '
        'missing price, leave it blank, or add --read missing=0.', 'id', 'min(date)'
    ) }} as message
from steps
where previous = 0 and price > 0
group by id
union all
select
    {{ issue('warning', 'prices', 'zero_price', 'id', 'min(date)') }},
    {{ say(
        '{} has a price of 0 on {}, which counts as a total loss. If the 0 means a missing price, '
        'leave it blank.', 'id', 'min(date)'
    ) }} as message
from steps
where price = 0 and previous > 0
group by id
union all
-- A download's monthly closes, adjusted or not, are dated on the first of their month. The last row
-- of a series has a separate warning.
select
    {{ issue('warning', 'prices', 'early_price', 'months.id', 'min(months.closing_date)') }},
    {{ say(
        "{} has a price dated {}, which is not a month end but is treated as that month's closing "
        'price ({} such prices in all). If these are not month-end closing prices, give the '
        'prices at month ends.',
        'months.id', 'min(months.closing_date)', 'count(*)'
    ) }} as message
from {{ ref('observed_months') }} as months
inner join {{ ref('price_habits') }} as habits on months.summary_key = habits.summary_key
inner join {{ ref('series_summaries') }} as summaries on months.summary_key = summaries.summary_key
inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
where
    months.frequency = 'monthly' and not habits.adjusted
    and day(months.closing_date) < 18 and not months.is_last
group by months.id
having not bool_and(day(months.closing_date) = 1 and sources.has_bars)
union all
select
    {{ issue('error', 'prices', 'mixed_adjustment', 'id') }},
    {{ say('{} has both adjusted and unadjusted prices. Keep one kind.', 'id') }} as message
from unadjusted_dates
group by id
