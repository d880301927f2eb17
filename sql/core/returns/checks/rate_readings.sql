-- Series in the rates table that may not be annual rates. A compounded cash index starts near 1 or
-- 100, rises a little on most rows, and never falls. Monthly figures that average under 1.5% may be
-- each month's return, unless a publisher, a code or a header says that they are annual.
-- grain: code, id
-- kind: input check
-- needs: rates

{% set annual_words = 'annu|anua|year|yield|jahr|(^|[^a-z])p[.]?a([^a-z]|$)' %}

with steps as (
    select
        summaries.id,
        count(*) filter (where rates.figure > rates.previous_figure) as rises,
        count(*) filter (where rates.figure < rates.previous_figure) as falls
    from {{ ref('dated_rows') }} as rates
    inner join {{ ref('series_summaries') }} as summaries
        on rates.summary_key = summaries.summary_key
    where summaries.input_table = 'rates'
    group by summaries.id
),

judged as (
    select
        summaries.*,
        sources.name as source_name,
        sources.unit_stated,
        steps.falls = 0 and steps.rises >= greatest(12, summaries.observations // 2)
        and (summaries.lowest >= 0.9 or summaries.lowest between 0.0099 and 0.015)
        and summaries.highest < summaries.lowest
        * exp(least(0.2 * {{ days('summaries.first_date', 'summaries.last_date') }} / 365, 5))
            as is_index,
        frequencies.frequency = 'monthly' and summaries.observations >= 6
        and summaries.lowest >= 0 and summaries.highest < 0.035
        and summaries.mean between 1e-9
        and case when summaries.lowest < summaries.highest then 0.015 else 0.006 end
        and sources.publisher is null and known.id is null
        and not regexp_matches(lower(concat(
            summaries.id, ' ',
            case when sources.shape = 'long' then {{ header_of('annual_rate') }} else '' end
        )), '{{ annual_words }}') as may_be_monthly
    from {{ ref('series_summaries') }} as summaries
    inner join steps on summaries.id = steps.id
    inner join {{ ref('series_frequencies') }} as frequencies
        on summaries.summary_key = frequencies.summary_key
    inner join {{ source('sources') }} as sources on summaries.source_key = sources.source_key
    left join {{ ref('known_series') }} as known on summaries.id = known.id
    where summaries.input_table = 'rates'
),

placed as (
    select
        judged.*,
        row_number() over (partition by source_key order by id) as place
    from judged
    where may_be_monthly and not is_index
)

select
    {{ issue('warning', 'rates', 'index_as_rate', 'id') }},
    {{ say(
        '{}: {} is read as an annual rate of between {} and {}, but it only ever rises, as a '
        'compounded index does. If it is an index, give the file as prices=FILE.',
        'source_name', 'id', percent('lowest'), percent('highest')
    ) }} as message
from judged
where is_index
union all
select
    {{ issue('warning', 'rates', 'rate_period_assumed', only_id('id')) }},
    {{ say(
        '{} does not say whether its rates are annual or monthly. They are read as annual: {}. If '
        'each rate is a monthly return, give the file as returns=FILE. If the rates are annual, '
        'name the column annual_rate, or add rate_period_assumed to checks.accept in fundsql.toml.',
        'source_name', first_few(say('{} averages {} a year', 'id', percent('mean')), 'place')
    ) }} as message
from placed
group by source_key, source_name
union all
-- With no unit stated this is refused as percent, and a risk-free series has a check of its own.
select
    {{ issue('warning', 'rates', 'extreme_rates', 'id') }},
    {{ say(
        '{}: {} is read as an annual rate of between {} and {}. Check its unit, and that it is a '
        'rate.',
        'source_name', 'id', percent('lowest'), percent('highest')
    ) }} as message
from judged
where
    unit_stated and not is_index and (mean > 0.2 or highest > 1)
    and id not in (select named.id from {{ ref('risk_free_ids') }} as named)
