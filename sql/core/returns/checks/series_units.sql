-- Series that look like percent. They are refused unless the user has stated their unit.
-- As fractions they would move by an impossible amount in a typical period, or never lose and still
-- soar.
-- grain: input_table, code, id
-- kind: input check
-- needs: returns, rates

with unstated as (
    select
        summaries.*,
        sources.name as source_name,
        frequencies.frequency = 'daily' as is_daily,
        sum(summaries.typical_size * summaries.observations) over same_file
        / sum(summaries.observations) over same_file
            as file_size,
        sum(summaries.observations) over same_file as file_observations,
        summaries.id in (select named.id from {{ ref('risk_free_ids') }} as named) as is_risk_free,
        sources.unit_stated
    from {{ ref('series_summaries') }} as summaries
    inner join {{ ref('series_frequencies') }} as frequencies
        on summaries.input_table = frequencies.input_table and summaries.id = frequencies.id
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    where summaries.input_table <> 'prices'
    window same_file as (partition by summaries.input_table, summaries.source_key)
),

judged as (
    select
        unstated.*,
        input_table = 'returns' and is_risk_free and is_daily and mean > 0.004 as is_rate_a_day,
        not unit_stated and case
            when input_table = 'rates' then mean > 0.2 or highest > 1
            when is_daily
                then observations >= 10 and (typical_size > 0.15 or (lowest >= 0 and mean > 0.01))
            else
                (observations >= 12 and (typical_size > 0.35 or (lowest >= 0 and mean > 0.1)))
                or (is_risk_free and mean > 0.1)
                or (file_observations >= 6 and file_size > 0.5)
        end as looks_like_percent
    from unstated
)

select
    {{ issue('error', 'judged.input_table', 'looks_like_percent', 'judged.id') }},
    {{ say(
        '{}: {} looks like percent: its values run from {} to {}, and 0.05 would be 5%. '
        ~ unit_remedy(),
        'judged.source_name', 'judged.id', 'judged.lowest', 'judged.highest'
    ) }}
    || case
        when judged.input_table = 'returns' and judged.lowest > 0.5
            then
                ' If they are prices or growth factors, they are no returns: '
                || 'give prices as prices=FILE.'
        else ''
    end
        as message
from judged
where judged.looks_like_percent and not judged.is_rate_a_day
union all
select
    {{ issue('error', 'returns', 'annual_rate_as_return', 'judged.id') }},
    {{ say(
        '{}: the risk-free series {} averages {} a day, which is over 100% a year. If it is an '
        'annual rate, put it in the rates table, not in returns. If it is in percent, say so.',
        'judged.source_name', 'judged.id', percent('judged.mean')
    ) }} as message
from judged
where judged.is_rate_a_day
union all
-- A quiet fund in percent passes for a wild one in fractions, and so does one figure typed without
-- its % sign.
select
    {{ issue('warning', 'returns', 'extreme_returns', 'judged.id') }},
    {{ say(
        '{}: {} is read as returns from {} to {}. If some or all are in percent, '
        'correct them or set input.unit.',
        'judged.source_name', 'judged.id', percent('judged.lowest'), percent('judged.highest')
    ) }} as message
from judged
where
    judged.input_table = 'returns' and not judged.looks_like_percent and not judged.unit_stated
    and (
        judged.highest > 1
        or (
            judged.observations >= 3
            and judged.typical_size > case when judged.is_daily then 0.06 else 0.15 end
        )
    )
union all
select
    {{ issue('warning', 'returns', 'annual_rate_as_return', 'judged.id') }},
    {{ say(
        '{} averages {} a month with little risk. If it is an annual rate, '
        'put it in the rates table, not in returns.', 'judged.id', percent('judged.mean')
    ) }} as message
from judged
where
    judged.input_table = 'returns' and not judged.looks_like_percent and not judged.is_daily
    and not judged.is_risk_free
    and judged.mean > 0.012 and judged.observations >= 12 and judged.lowest >= 0
