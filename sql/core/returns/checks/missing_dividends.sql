-- Series whose returns leave out dividends, or may do so. As a benchmark, such a series gives every
-- fund a false alpha of about the benchmark's dividend yield. A well-known price index gets a
-- warning, and so does a file that says it has closes or NAVs and has no distributions. Other
-- prices that are not marked as adjusted get a note, because they often belong to an accumulating
-- fund.
-- grain: code, id, message
-- kind: input check
-- needs: returns, prices

{% set remedy %}add to its recipe (--read or fundsql.toml): basis = "total".{% endset %}

with earning as (
    select id from {{ source('distributions') }}
    where coalesce(kind, 'dividend') <> 'split'
    union
    select id from {{ ref('series_summaries') }}
    group by id
    having count(*) > 1
),

series as (
    select
        summaries.input_table,
        summaries.id,
        -- The sheets of a workbook count as one file.
        split_part(sources.name, '#', 1) as source_name,
        known.total_return_id,
        earning.id is not null as has_payouts,
        coalesce(
            known.basis = 'price'
            and (
                known.is_certain
                or (summaries.input_table = 'prices' and not summaries.has_adjusted)
            ),
            false
        ) as is_price_index,
        coalesce(known.basis, '') <> 'total' and not summaries.has_adjusted
        and (summaries.input_table = 'prices' or sources.basis = 'price')
        and summaries.id not in (select named.id from {{ ref('risk_free_ids') }} as named)
            as is_unadjusted,
        coalesce(sources.basis = 'price', false)
        and count(earning.id) over (partition by summaries.source_key) = 0 as is_stated
    from {{ ref('series_summaries') }} as summaries
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    left join {{ ref('known_series') }} as known on summaries.id = known.id
    left join earning on summaries.id = earning.id
    where summaries.input_table <> 'rates'
),

unadjusted as (
    select
        series.*,
        row_number() over (partition by input_table, source_name, is_stated order by id) as place
    from series
    where is_unadjusted and not has_payouts and not is_price_index
)

select
    {{ issue('warning', 'series.input_table', 'price_only', 'id') }},
    {{ say(
        '{}: {} is a price index, so its returns leave out dividends. As a benchmark, it '
        "overstates every fund's alpha by about the index's dividend yield. Use a total-return "
        'index{}, or the adjusted price of a fund that tracks it.',
        'source_name', 'id', "coalesce(' such as ' || total_return_id, '')"
    ) }} as message
from series
where is_price_index and not has_payouts
union all
select
    {{ issue('warning', 'unadjusted.input_table', 'price_only', only_id('id')) }},
    {{ say('{}: its returns leave out dividends', 'source_name') }}
    || case when input_table = 'prices' then ', as no distributions are given. ' else '. ' end
    || {{ literal('If there are no dividends or they are already included, ' ~ remedy) }} as message
from unadjusted
where is_stated
group by input_table, source_name
union all
select
    {{ issue('info', 'unadjusted.input_table', 'no_distributions', only_id('id')) }},
    {{ say(
        '{}: no distributions are given for {}, so any dividends that were paid are left out of '
        'the returns. If there were no dividends or the prices include them, set adjusted to true '
        'in the prices, or basis = "total" in the recipe of the file.',
        'source_name', first_few('id', 'place')
    ) }} as message
from unadjusted
where not is_stated
group by input_table, source_name
