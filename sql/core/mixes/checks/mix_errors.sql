-- Mixes that cannot be calculated because of their weights, names, nesting or fee, and mixes that
-- are named as a risk-free series.
-- grain: code, id, date, message
-- kind: input check

with shares as (
    select
        dates.weights_key,
        string_agg(
            given.id || ':' || {{ percent('given.weight / dates.total') }}, ',' order by given.id
        ) as typed
    from {{ ref('mix_dates') }} as dates
    inner join {{ ref('mix_rows') }} as given
        on dates.mix_id = given.mix_id and dates.starts = given.starts
    where not dates.adds_up and dates.total > 1e-9
    group by dates.weights_key
),

taken as (
    select distinct
        id,
        'a series' as holder
    from {{ ref('series_summaries') }}
    union all
    select
        portfolio_id as id,
        'a portfolio in holdings' as holder
    from {{ ref('holdings_spans') }}
    union all
    select
        'CASH' as id,
        'the part that is cash' as holder
),

cycles as (
    select
        mix_id,
        chain
    from {{ ref('mix_chains') }}
    where depth > 0 and mix_id = held_mix_id and mix_id not in (select taken.id from taken)
    qualify row_number() over (partition by mix_id order by depth) = 1
),

-- Each mix that leads to a cycle, with the lowest id among the mixes on the cycles that it leads
-- to.
endless as (
    select
        chains.mix_id,
        min(cycles.mix_id) as first_mix_id
    from {{ ref('mix_chains') }} as chains
    inner join cycles on chains.held_mix_id = cycles.mix_id
    group by chains.mix_id
)

select
    {{ issue('error', 'mixes', 'mix_weights', 'dates.mix_id', 'dates.date') }},
    {{ say(
        '{}: the weights of {} add up to {}, not 100%. ',
        place('dates.source_name', 'dates.source_row'), mix_label('dates'),
        mix_total('dates.total')
    ) }} || case
        when dates.source_name <> dates.last_source_name
            then {{ say(
                '{} also lists this mix. Keep only one of the two lists.', 'dates.last_source_name'
            ) }}
        when dates.has_percent_unit and dates.largest > 3
            then 'Some are percentages and some are amounts. Give them all in the same form.'
        when dates.total > 3
            then {{ say(
                'If they are amounts, add --set mixes.amounts=true, which makes them {}.',
                'shares.typed'
            ) }}
        when dates.total between 1e-9 and 1 then {{ say(
            'Correct them, or add the part CASH with {}.', percent('1 - dates.total')
        ) }}
        else 'Correct them.'
    end || case
        when dates.valid_from > {{ dawn() }} then ' Each date must list the whole mix.' else ''
    end as message
from {{ ref('mix_dates') }} as dates
left join shares on dates.weights_key = shares.weights_key
where not dates.adds_up
union all
select
    {{ issue('error', 'mixes', 'mix_id_taken', 'mixes.mix_id') }},
    {{ say(
        'The mix {} has the same id as {}. Give the mix another name.',
        'mixes.mix_id', 'min(taken.holder)'
    ) }} as message
from {{ ref('mixes') }} as mixes
inner join taken on mixes.mix_id = taken.id
group by mixes.mix_id
union all
select
    {{ issue('error', 'mixes', 'cycle', 'cycles.mix_id') }},
    {{ say('The mixes form a cycle: {}. Remove one of these parts.', 'cycles.chain') }}
        as message
from cycles
inner join endless on cycles.mix_id = endless.mix_id and cycles.mix_id = endless.first_mix_id
union all
select
    {{ issue('error', 'mixes', 'too_deep', 'mix_id') }},
    {{ say(
        'Mixes may be nested {} levels deep, and this chain is deeper: {}. List the parts of one '
        'of these mixes directly in the mix that holds it.', var('mix_layers'), 'min(chain)'
    ) }} as message
from {{ ref('mix_chains') }}
where
    depth = {{ var('mix_layers') }} and mix_id <> held_mix_id
    and mix_id not in (select endless.mix_id from endless)
group by mix_id
union all
select
    {{ issue('error', 'portfolios', 'mix_fee', 'given.portfolio_id') }},
    {{ say(
        '{}, column fee: {} would pay {} a year. Write a fee of one percent as 1% or 0.01.',
        place('sources.name', 'given.source_row'), 'given.portfolio_id', percent('given.fee')
    ) }} as message
from {{ source('portfolios') }} as given
inner join {{ ref('mixes') }} as mixes on given.portfolio_id = mixes.mix_id
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where given.fee < 0 or given.fee >= case when sources.unit_stated then 1 else 0.1 end
union all
select
    {{ issue('error', 'mixes', 'mix_as_risk_free', 'named.id') }},
    {{ say(
        "{} names the mix {} as a risk-free series, but a mix's own cash earns the risk-free "
        'rate. Name a series of returns or rates.', 'named.named_in', 'named.id'
    ) }} as message
from {{ ref('risk_free_ids') }} as named
inner join {{ ref('mixes') }} as mixes on named.id = mixes.mix_id
