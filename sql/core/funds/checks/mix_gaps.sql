-- Mixes that have no returns, fewer returns than their dates and parts would suggest, or a total
-- loss.
-- grain: code, id, date, message
-- kind: check
-- needs: mixes

with runs as (
    select
        series.id as mix_id,
        runs.first_month,
        runs.last_month,
        lead(runs.first_month) over (partition by series.id order by runs.first_month) as resumes
    from {{ ref('unbroken_histories') }} as runs
    inner join {{ ref('series') }} as series on runs.series_key = series.series_key
    where series.is_mix
),

-- The first month of each stretch without returns, where some were to be expected.
gaps as (
    select
        runs.mix_id,
        runs.last_month + 1 as month_number,
        runs.resumes
    from runs
    left join {{ ref('rating_span') }} as span on true
    where runs.resumes is not null or runs.last_month < span.last_month
    union all
    select
        dates.mix_id,
        dates.from_month as month_number,
        min(runs.first_month) as resumes
    from {{ ref('mix_dates') }} as dates
    inner join runs on dates.mix_id = runs.mix_id
    where dates.date is not null and dates.valid_from = {{ dawn() }}
    group by dates.mix_id, dates.from_month
    having min(runs.first_month) > dates.from_month
),

causes as (
    select
        gaps.mix_id,
        gaps.month_number,
        gaps.resumes,
        string_agg(weights.id, ', ' order by weights.id) as lacking
    from gaps
    inner join {{ ref('mix_weights') }} as weights
        on
            gaps.mix_id = weights.mix_id
            and gaps.month_number between weights.from_month and weights.to_month
    left join {{ ref('unbroken_histories') }} as own
        on
            weights.series_key = own.series_key
            and gaps.month_number between own.first_month and own.last_month
    where own.series_key is null
    group by gaps.mix_id, gaps.month_number, gaps.resumes
)

select
    {{ issue('warning', 'mixes', 'mix_gap', 'mix_id', month_end('month_number')) }},
    {{ say(
        "{} has no return for {}, because that month's return is missing for {}. ",
        'mix_id', month_label('month_number'), 'lacking'
    ) }} || case
        when resumes is null
            then 'The returns of the mix end there. Add the missing return, or set --as-of earlier.'
        else {{ say('The mix starts from its stated weights in {}.', month_label('resumes')) }}
    end as message
from causes
union all
select
    {{ issue('warning', 'mixes', 'mix_without_returns', 'summary.mix_id') }},
    {{ say(
        '{} has no returns of its own: {}. ', 'summary.mix_id', 'min(summary.unavailable_reason)'
    ) }} || case
        when bool_or(summary.unavailable_reason like '%CASH%') then 'For CASH, add --risk-free.'
        when min(summary.returns_coverage) < 1 then {{ say(
            'Add the missing returns; the parts that have returns are {} of the mix.',
            percent('min(summary.returns_coverage)')
        ) }}
        else 'Check its dates against those in mix_parts.'
    end as message
from {{ ref('mix_summary') }} as summary
where summary.last_month_end is null and {{ literal(var('has_series')) }}
group by summary.mix_id
union all
select
    {{ issue(
        'warning', 'mixes', 'mix_ruined', 'series.id', month_end('min(months.month_number)')
    ) }},
    {{ say(
        '{} suffers a total loss, or worse, in {}, and stays at -100% from then on. Check its '
        'weights.',
        'series.id', month_label('min(months.month_number)')
    ) }} as message
from {{ ref('mix_months') }} as months
inner join {{ ref('series') }} as series on months.series_key = series.series_key
where months.total_return <= -1 + 1e-12
group by series.id
