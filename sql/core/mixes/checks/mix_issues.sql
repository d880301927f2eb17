-- What was assumed about the parts, weights and dates of mixes.
-- grain: code, id, date, message
-- kind: check

select
    {{ issue('warning', 'mixes', 'repeated_part', 'weights.mix_id', 'weights.date') }},
    {{ say(
        '{} lists {} {} times, which add up to {}. Check that no other part was meant.',
        mix_label('weights'), 'weights.id', 'cast(weights.copies as integer)',
        percent('weights.weight')
    ) }} as message
from {{ ref('mix_weights') }} as weights
where weights.copies > 1
union all
select
    {{ issue('info', 'mixes', 'part_spelling', 'id') }},
    {{ say(
        "In a mix, '{}' is read as the id {}, which differs only in case.", 'given_id', 'id'
    ) }} as message
from {{ ref('part_matches') }}
where is_recased
union all
select
    {{ issue('info', 'mixes', 'mix_rescaled', 'dates.mix_id', 'dates.date') }},
    {{ say(
        'The weights of {} add up to {}, and are rescaled to 100%.',
        mix_label('dates'), number('dates.total')
    ) }} as message
from {{ ref('mix_dates') }} as dates
where abs(dates.total - 1) > 1e-9
union all
select
    {{ issue('warning', 'mixes', 'mix_date_in_month', 'dates.mix_id', 'min(dates.date)') }},
    {{ say(
        '{} has weights dated {}, which is not a month end, so its returns use those weights from '
        '{}. To start a month sooner, date the weights {}.',
        'dates.mix_id', 'min(dates.date)', month_label('min(dates.from_month)'),
        month_end('min(dates.from_month) - 2')
    ) }} as message
from {{ ref('mix_dates') }} as dates
inner join {{ ref('calendar') }} as calendar on dates.from_month - 1 = calendar.month_number
where {{ days('dates.date', 'calendar.month_end') }} > calendar.closing_days
group by dates.mix_id
union all
select
    {{ issue('info', 'funds', 'mix_category', 'funds.fund_id') }},
    {{ say(
        "{} is a mix, which has no peers, so its category '{}' is not used.",
        'funds.fund_id', 'funds.category'
    ) }} as message
from {{ ref('listed_funds') }} as funds
inner join {{ ref('mixes') }} as mixes on funds.fund_id = mixes.mix_id
where funds.category is not null
union all
select
    {{ issue('info', 'mixes', 'mix_namesake', 'mixes.mix_id') }},
    {{ say(
        'The holdings table has a line with the id {}, which is also the id of a mix. Only a mix '
        'can hold a mix, so that line is treated as a security.',
        'mixes.mix_id'
    ) }} as message
from {{ ref('mixes') }} as mixes
where mixes.mix_id in (select held.security_id from {{ source('holdings') }} as held)
