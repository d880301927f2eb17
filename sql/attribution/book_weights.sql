-- Each line's weight at the weights date: as it stands (formulas 1 to 4), and rescaled without the exceptions (5 to 10).
-- grain: book_key, profile_key, is_short, part
-- kind: view

select
    lines.*,
    lines.source_weight * case when lines.drift is null then scales.still_scale else lines.drift * scales.drift_scale end
        as weight,
    case
        when lines.is_kept
            then
                lines.source_weight * case when lines.drift is null then 1 else lines.drift * scales.kept_drift_scale end
                / scales.kept_weight
    end as rescaled_weight
from {{ ref('judged_lines') }} as lines
inner join {{ ref('book_scales') }} as scales on lines.book_key = scales.book_key
