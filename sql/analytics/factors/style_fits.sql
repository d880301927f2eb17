-- Returns-based style analysis (Sharpe, 1992): how closely the best mix of a model's indexes tracks
-- each fund, and what the fund earned beyond that mix.
-- grain: fund_id, as_of, months, model
-- kind: result view
-- order: as_of desc, months, fund_id, model

select
    funds.fund_id,  -- text: The share class
    {{ month_end('windows.as_of_month') }}
        as as_of,  -- date: End of the rating month, or of the indexes' last month if earlier
    windows.months,  -- integer: Length of the window in months
    windows.model,  -- text: The name of the style analysis model (a set of indexes)
    1 - fits.difference_variation / fits.fund_variation
        as r_squared,  -- fraction: The style mix's R-squared: 1 - residual variance / fund variance
    12 * fits.difference_mean
        as selection_return,  -- fraction: The fund's mean monthly return above that of its mix of style indexes, times 12
    case
        when fits.fund_key is null then coalesce(
            windows.lack,
            collinear.reason,
            case
                when (select count(*) from {{ ref('solved_weights') }}) > 0
                    then 'the return of the fund is flat'
                else 'the return of the fund is flat, or compiled SQL left the weights unsolved'
            end
        )
    end as unavailable_reason  -- text: Why there are no figures
from {{ ref('model_windows') }} as windows
inner join {{ ref('funds') }} as funds on windows.fund_key = funds.fund_key
left join {{ ref('style_differences') }} as fits on {{ same_window('windows', 'fits', 'fund_key') }}
left join {{ ref('collinear_factors') }} as collinear
    on {{ same_window('windows', 'collinear', 'sample_key') }}
where windows.method = 'style'
