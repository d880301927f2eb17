-- Series that are treated as funds but may not be funds, and series that may be funds but are not
-- treated as funds.
-- grain: code, id
-- kind: input check
-- needs: returns, prices

{% set index_names = [
    '(.* )?(benchmark|bmk)', '(index|market|mkt|bm|rf)( [0-9]+)?$', 'risk.?free', 't.?bills?',
    '[#^]', 's&?p ?[0-9]{3}', '(msci|russell|ftse|nasdaq|nifty|stoxx|bloomberg) ',
] %}

with unlisted as (
    select
        funds.fund_id,
        series.is_in_mix
    from {{ ref('funds') }} as funds
    inner join {{ ref('series') }} as series on funds.series_key = series.series_key
    left join {{ ref('listed_funds') }} as listed on funds.fund_id = listed.fund_id
    where listed.fund_id is null and not funds.is_mix
)

select
    {{ issue('info', 'returns', 'factors_not_rated', 'min(french.id)') }},
    {{ say(
        '{} and {} more are treated as factors, not as funds. To rate one, list it in a funds '
        'table.', 'min(french.id)', 'count(*) - 1'
    ) }} as message
from {{ ref('french_series') }} as french
left join {{ ref('funds') }} as funds on french.id = funds.fund_id
where french.is_factor and funds.fund_id is null
having count(*) > 1
union all
select
    {{ issue('warning', 'returns', 'index_as_fund', 'unlisted.fund_id') }},
    {{ say(
        '{} is named like an index or a risk-free rate, but counts as a fund, and so affects the '
        'ranks and stars of the other funds. Add --index or --risk-free for it, or list your '
        'funds in a funds table.', 'unlisted.fund_id'
    ) }} as message
from unlisted
where
    regexp_matches(lower(unlisted.fund_id), '^({{ index_names | join('|') }})')
    and not regexp_matches(lower(unlisted.fund_id), 'fund|etf|ucits|trust|tracker')
    -- RF is also a stock's ticker, and a stock does not move like a rate.
    and not (lower(unlisted.fund_id) = 'rf' and unlisted.fund_id in (
        select stocks.id from {{ ref('price_habits') }} as stocks
        where stocks.typical_move > 0.005
    ))
    -- A user who put an index in a mix already knows that it is an index.
    and not unlisted.is_in_mix
    and exists (
        select 1 from {{ ref('funds') }} as peers
        where
            not peers.is_mix
            and not regexp_matches(lower(peers.fund_id), '^({{ index_names | join('|') }})')
    )
union all
select
    {{ issue('info', 'mixes', 'benchmark_part', 'min(parts.id)') }},
    {{ say(
        'The parts of a blended benchmark count as indexes, not as funds. This applies to {} '
        'series, such as {}. To rate them, list them in a funds table.', 'count(*)', 'min(parts.id)'
    ) }} as message
from {{ ref('benchmark_parts') }} as parts
left join {{ ref('funds') }} as funds on parts.id = funds.fund_id
left join {{ ref('supporting_ids') }} as supporting on parts.id = supporting.id
where funds.fund_id is null and supporting.id is null
having count(*) > 0
{# Attribution needs the returns of what is held, and nobody then expects those to be rated. #}
{% if 'holdings' in var('given') and var('risk_free') is not none
    and 'benchmark_id' not in var('given').get('portfolios', []) %}
union all
select
    {{ issue('info', 'holdings', 'held_series', 'min(series.id)') }},
    {{ say(
        'A series that a portfolio holds counts as a security, not as a fund. This applies to {} '
        'series, such as {}. To rate them, list them in a funds table.',
        'count(*)', 'min(series.id)'
    ) }} as message
from {{ ref('series') }} as series
inner join {{ ref('supporting_ids') }} as supporting on series.id = supporting.id
left join {{ ref('funds') }} as funds on series.id = funds.fund_id
left join {{ ref('series_references') }} as named on series.id = named.id
left join {{ ref('series_summaries') }} as rates
    on series.id = rates.id and rates.input_table = 'rates'
where
    funds.fund_id is null and named.id is null and rates.id is null
    and not exists (
        select 1 from {{ ref('listed_funds') }} as listed
        where not listed.from_publisher
    )
having count(*) > 0
{% endif %}
{% if 'funds' in var('given') %}
union all
select
    {{ issue('warning', 'funds', 'name_as_id', 'min(funds.fund_id)') }},
    {{ say(
        '{} fund(s) have no returns under their id, but their name is the id of a series, such as '
        '{}. Add --read "columns.fund_id=HEADER", where HEADER is the column of the funds table '
        'that holds the names.',
        'count(*)', 'min(funds.name)'
    ) }} as message
from {{ ref('funds') }} as funds
inner join {{ ref('series') }} as series on funds.name = series.id
where funds.series_key is null
having count(*) > 0
union all
select
    {{ issue('info', 'funds', 'unlisted_series', 'min(summaries.id)') }},
    {{ say(
        'The funds table leaves out {} series, such as {}. Only the funds in that table are rated.',
        'count(distinct summaries.id)', 'min(summaries.id)'
    ) }} as message
from {{ ref('series_summaries') }} as summaries
left join {{ ref('funds') }} as funds on summaries.id = funds.fund_id
left join {{ ref('series_references') }} as named on summaries.id = named.id
where
    summaries.input_table <> 'rates' and funds.fund_id is null and named.id is null
    and summaries.id not in (select parts.id from {{ ref('benchmark_parts') }} as parts)
    and not exists (
        select 1 from {{ source('holdings') }} as held
        where held.security_id = summaries.id
    )
having count(*) > 0
{% endif %}
