-- Splits, and payouts listed in a price file, that the prices contradict, and what was done about
-- each.
-- grain: code, id, date, message
-- kind: check
-- needs: prices

{% set as_given = percent('exp(move + log_split) - 1') %}

with faults as (
    select
        id,
        date,
        fault,
        is_mended,
        adjusted_move,
        listed_move,
        count(*) over alike as dates,
        min(date) over alike as first_date,
        max(date) over alike as last_date,
        row_number() over (
            partition by id, fault order by abs(listed_move - adjusted_move) desc, date asc
        ) as size_rank
    from {{ ref('adjustment_faults') }}
    window alike as (partition by id, fault)
)

select
    {{ issue('warning', 'distributions', 'split_without_fall', 'id', 'date') }},
    {{ say(
        '{} has a split of {} on {}, but its price moves {}, so the split causes a jump of {}. ',
        'id', number('amount'), 'date', percent('exp(move) - 1'), as_given
    ) }} || case verdict
        when 'no fall'
            then
                'The price did not fall, so it is already split-adjusted and the split is not '
                || 'applied. Remove it from distributions, and adjust earlier payouts likewise.'
        when 'inverted'
            then
                'The ratio looks inverted, so its inverse is applied. Give new shares per old '
                || 'share.'
        when 'misdated'
            then {{ say(
                'The split is applied on {}, when the price shows it. Correct the date of the '
                'split.', 'applied_date'
            ) }}
        else
            'The split is applied as given. Check its ratio, or remove it if the prices are '
            || 'split-adjusted.'
    end as message
from {{ ref('checked_splits') }}
where verdict <> 'sound'
union all
select
    {{ issue('warning', 'prices', 'adjustment_differs', 'id', 'date') }},
    {{ say('The adjusted price of {} {}', 'id', 'fault') }}
    || case when fault like 'may%' then '' else ' the payout or split listed beside it' end
    || case
        when dates > 1
            then {{ say(' on {} dates from {} to {}', 'dates', 'first_date', 'last_date') }}
        else ''
    end
    || case
        when fault like 'may%'
            then {{ say(
                ', as on {}. The closing price fell as if the listed dividend already included '
                'the capital gain. If it does, leave the listed gain blank.', 'date'
            ) }}
        else {{ say(
            '. On {} the adjusted price moves {}, but the closing price and the payout give a '
            'return of {}. ',
            'date', percent('exp(adjusted_move) - 1'), percent('exp(listed_move) - 1')
        ) }} || case
            when is_mended then 'The closing price and the payout are used.'
            else
                'The adjusted price is used, because the closing price did not fall. Check the '
                || 'payout.'
        end
    end as message
from faults
where size_rank = 1
{% if var('given').get('prices', []) | select('in', ['listed_dividend', 'listed_gain']) | list %}
union all
select
    {{ issue('warning', 'prices', 'listed_payouts_unused', 'id', 'min(date)') }},
    {{ say(
        '{} lists payouts beside its prices from {}, but the payouts are left out of its returns. '
        'Give them as distributions, or mark the prices as adjusted if they include them.',
        'id', 'min(date)'
    ) }} as message
from {{ source('prices') }}
where
    not coalesce(adjusted, false) and (listed_dividend > 0 or listed_gain > 0)
    and id not in (select paid.id from {{ ref('reinvestments') }} as paid)
group by id
{% endif %}
{% if 'unadjusted_price' in var('given').get('prices', []) %}
union all
select
    {{ issue('info', 'prices', 'close_unused', 'id') }},
    {{ say(
        '{} has both an unadjusted close and a price that is not marked as adjusted. The close is '
        'not used.',
        'id'
    ) }} as message
from {{ source('prices') }}
where not coalesce(adjusted, false) and unadjusted_price <> price
group by id
{% endif %}
