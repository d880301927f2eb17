-- Prices that cannot be right, or probably are not.
-- grain: code, id, date
-- kind: input check
-- needs: prices

with steps as (
    select
        id,
        date,
        figure as price,
        previous_figure as previous
    from {{ ref('dated_observations') }}
    where input_table = 'prices'
)

select
    {{ issue('error', 'prices', 'price_after_zero', 'id', 'min(date)') }},
    {{ say(
        '{} has a price on {} after a price of 0, which means a total loss. '
        'If the 0 means missing, leave it blank, or add --read missing=0.', 'id', 'min(date)'
    ) }} as message
from steps
where previous = 0 and price > 0
group by id
union all
select
    {{ issue('warning', 'prices', 'zero_price', 'id', 'min(date)') }},
    {{ say(
        '{} has a price of 0 on {}, which counts as a total loss. '
        'If it means missing, leave it blank.', 'id', 'min(date)'
    ) }} as message
from steps
where price = 0 and previous > 0
group by id
union all
-- A download's adjusted closes are dated at the start of their month. A last row has a warning of
-- its own.
select
    {{ issue('warning', 'prices', 'early_price', 'dated.id', 'min(dated.date)') }},
    {{ say(
        '{} has a price dated {} that is taken as the close of that month, and {} such in all. '
        'If they are not closes, give the prices at month ends.',
        'dated.id', 'min(dated.date)', 'count(*)'
    ) }} as message
from {{ ref('dated_observations') }} as dated
inner join {{ ref('series_frequencies') }} as frequencies
    on dated.input_table = frequencies.input_table and dated.id = frequencies.id
where
    dated.input_table = 'prices' and frequencies.frequency = 'monthly' and not dated.adjusted
    and day(dated.date) < 18 and dated.next_date > last_day(dated.date)
group by dated.id
union all
select
    {{ issue('error', 'prices', 'mixed_adjustment', 'id') }},
    {{ say('{} has both adjusted and unadjusted prices. Keep one kind.', 'id') }} as message
from {{ ref('dated_observations') }}
group by id, input_table
having bool_or(adjusted) and not bool_and(adjusted)
