-- Funds that track their index far better when their returns are shifted by a month. That happens
-- when one series dates a month's return at the start of the month and the other at the end. A fund
-- is tested only if its index explains it poorly, and only over the shortest window. The shifted
-- index must explain half of the fund's variance, with a t-statistic of five.
-- grain: id
-- kind: check

{% set months = var('mpt.windows') | min %}

with poor_fits as (
    select
        funds.fund_id,
        funds.series_key,
        fits.index_key,
        fits.as_of_month,
        fits.r_squared
    from {{ ref('regressions') }} as fits
    inner join {{ ref('rating_span') }} as span on fits.as_of_month = span.last_month
    inner join {{ ref('funds') }} as funds on fits.fund_key = funds.fund_key
    where not fits.is_best_fit and fits.months = {{ months }} and fits.r_squared < 0.25
),

shifted as (
    select
        poor_fits.fund_id,
        poor_fits.index_key,
        poor_fits.as_of_month,
        poor_fits.r_squared,
        shifts.shift,
        count(*) as months,
        covar_samp(fund.total_return, market.total_return) as covariance,
        var_samp(fund.total_return) * var_samp(market.total_return) as variances
    from poor_fits
    inner join {{ ref('return_months') }} as fund
        on
            poor_fits.series_key = fund.series_key
            and poor_fits.as_of_month - fund.month_number between 0 and {{ months - 1 }}
    cross join {{ listed([-1, 1], 'shift') }} as shifts
    inner join {{ ref('market_months') }} as market
        on
            poor_fits.index_key = market.series_key
            and fund.month_number + shifts.shift = market.month_number
    group by
        poor_fits.fund_id, poor_fits.index_key, poor_fits.as_of_month, poor_fits.r_squared,
        shifts.shift
),

better as (
    select
        shifted.*,
        case when covariance > 0 and variances > 1e-18 then covariance * covariance / variances end
            as shifted_r_squared
    from shifted
)

select
    {{ issue(
        'warning', 'returns', 'shifted_months', 'better.fund_id', month_end('better.as_of_month')
    ) }},
    {{ say(
        '{} tracks {} with an R-squared of {} over the {} months to {}, but the R-squared is {} '
        "with the fund's dates moved a month {}. One of the two series is probably dated a month "
        'off. Check their dates and time zones.',
        'better.fund_id', 'market.id', percent('better.r_squared'), months,
        month_label('better.as_of_month'), percent('better.shifted_r_squared'),
        "case when better.shift > 0 then 'later' else 'earlier' end"
    ) }} as message
from better
inner join {{ ref('series') }} as market on better.index_key = market.series_key
where
    better.shifted_r_squared > 0.5
    and better.shifted_r_squared * (better.months - 2) > 25 * (1 - better.shifted_r_squared)
qualify row_number() over (partition by better.fund_id order by better.shifted_r_squared desc) = 1
