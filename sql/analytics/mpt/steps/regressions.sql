-- The least-squares line of each fund's excess return on an index's excess return, for both the
-- fund's benchmark index and its best-fit index. There is no line if the fund or the index has a
-- constant excess return. In plain aggregates over the window's months, this is
--     beta = regr_slope(excess, index_excess)
--     alpha = 12 * regr_intercept(excess, index_excess)
--     r_squared = regr_r2(excess, index_excess)
-- Those aggregates take two to four times as long as the sums behind the moments, which all windows
-- share. tests/models/test_fast_forms.py checks that the two forms are equal.
-- grain: fund_key, as_of_month, months, is_best_fit
-- kind: view

with moments as (
    {% for model, is_best_fit in [(ref('fund_moments'), false), (ref('best_fit_moments'), true)] %}
    select
        fund_key,
        as_of_month,
        months,
        {{ literal(is_best_fit) }} as is_best_fit,
        index_key,
        fund_mean,
        index_mean,
        fund_variation,
        index_variation,
        covariation
    from {{ model }}
    {{ 'union all' if not loop.last }}
    {% endfor %}
),

slopes as (
    select
        moments.*,
        {{ beta('moments') }} as beta,
        {{ alpha('moments') }} as alpha,
        {{ r_squared('moments') }} as r_squared
    from moments
),

lines as (
    select
        slopes.*,
        alpha / 12 as intercept,
        {{ residual_variation('fund_variation', 'beta * covariation') }} as residual_variation
    from slopes
)

select
    fund_key,
    as_of_month,
    months,
    is_best_fit,
    index_key,
    index_variation,
    beta,
    alpha,
    r_squared,
    -- The intercept over its ordinary standard error. An exact fit has no error to divide by.
    case
        when residual_variation > 0 and months > 2
            then intercept / sqrt(
                residual_variation / (months - 2)
                * (cast(1 as double) / months + index_mean * index_mean / index_variation)
            )
    end as alpha_t_statistic
from lines
