select * from {{ ref('regressions') }} where is_best_fit
