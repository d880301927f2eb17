-- Ids that match nothing, each with the most similar id that exists. Also series that cannot serve
-- in their role, such as an excess return used as an index, and series with future dates.
-- grain: input_table, id, message
-- kind: input check

{{ unknown_id_issues(ref('unmatched_ids'), ref('known_ids'), ref('nearest_ids')) }}
union all
select
    {{ issue('error', 'rates', 'rate_and_return', 'id') }},
    {{ say(
        '{} is both a rate and a series of returns or prices. Give one of them another id.', 'id'
    ) }} as message
from {{ ref('series_summaries') }}
group by id
having bool_or(input_table = 'rates') and count(*) > 1
union all
select distinct
    {{ issue('warning', 'returns', 'excess_return_as_index', 'id') }},
    {{ say(
        '{} is already an excess return, so the risk-free return is subtracted from it twice. Use '
        'Mkt as the index instead.',
        'id'
    ) }} as message
from {{ ref('series_references') }}
where role = 'index' and lower(id) = 'mkt-rf'
union all
select
    {{ issue(
        'warning', 'summaries.input_table', 'future_date', 'summaries.id', 'summaries.last_date'
    ) }},
    {{ say(
        '{} runs to {}, which is in the future. Check the year.',
        'summaries.id', 'summaries.last_date'
    ) }} as message
from {{ ref('series_summaries') }} as summaries
where {{ month_of('summaries.last_date') }} > {{ month_of('current_date') }}
