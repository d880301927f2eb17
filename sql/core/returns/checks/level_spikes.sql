-- Prices and exchange rates that jump and revert. Each series has one warning, which names a spike
-- at a month's end if there is any, because only those spikes change monthly returns.
-- grain: code, id, message
-- kind: check
-- needs: prices, exchange_rates

with spikes as (
    select
        jumps.*,
        count(*) over same_series as spikes,
        min(date) over same_series as first_date,
        max(date) over same_series as last_date,
        row_number() over (
            partition by input_table, id
            order by case when next_date > last_day(date) then 0 else 1 end, date
        ) as preference
    from {{ ref('level_jumps') }} as jumps
    where is_spike
    window same_series as (partition by input_table, id)
)

select
    'warning' as severity,
    spikes.input_table,
    -- With no id, the warning applies to every series.
    case when spikes.input_table = 'prices' then spikes.id end as id,
    spikes.date,
    case when spikes.input_table = 'prices' then 'price_spike' else 'rate_spike' end as code,
    {{ level_name('spikes') }} || {{ say(
        ' moves {} to {} on {}, and back on {}. ',
        percent('exp(spikes.move) - 1'), number('spikes.figure'), 'spikes.date',
        "case when spikes.is_next_row then 'its next row' "
        "else cast(spikes.next_date as varchar) end"
    ) }} || case
        when spikes.spikes = 1 then ''
        else {{ say(
            'It has {} such spikes, from {} to {}. ',
            'spikes.spikes', 'spikes.first_date', 'spikes.last_date'
        ) }}
    end
    || 'If that figure is a typo or a code for a missing value, correct it or leave it blank.'
        as message
from spikes
inner join {{ source('sources') }} as sources on spikes.source_key = sources.source_key
where spikes.preference = 1
