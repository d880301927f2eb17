select moments.*, fits.alpha, fits.beta, fits.r_squared
from {{ ref('fund_moments') }} as moments
inner join {{ ref('regressions') }} as fits using (fund_key, as_of_month, months)
where not fits.is_best_fit
