-- The mean and variation (sum of squared deviations) of each candidate for the best-fit index. A
-- window is included if the candidate covers it completely and is not constant in it.
-- grain: risk_free_key, index_key, as_of_month, months

with monthly as (
    select
        candidates.*,
        candidates.excess * candidates.excess as excess_square
    from {{ ref('candidate_months') }} as candidates
),

sums as (
    {{ trailing_sums(
        'monthly',
        ['risk_free_key', 'index_key', 'batch', 'slot'],
        ['excess', 'excess_square'],
        var('mpt.windows'),
        ref('rating_span'),
    ) }}
),

moments as (
    select
        sums.risk_free_key,
        sums.index_key,
        sums.batch,
        sums.slot,
        sums.as_of_month,
        sums.months,
        sums.excess / sums.months as index_mean,
        {{ variation('sums.excess_square', 'sums.excess', 'sums.months') }} as index_variation
    from sums
    inner join {{ ref('unbroken_histories') }} as runs
        on
            sums.index_key = runs.series_key
            and sums.as_of_month between runs.first_month + sums.months - 1 and runs.last_month
)

select * from moments
where index_variation > 0
