-- The range of each source's expense ratios. Numbers without a percent sign are read as fractions,
-- unless that is impossible: no fund charges 75%, whereas 0.03 could be three percent or three
-- basis points.
-- grain: source_key
-- kind: view

select
    sources.source_key,
    sources.name,
    min(given.expense_ratio) as lowest,
    max(given.expense_ratio) as highest,
    min(given.expense_ratio) < 0 or max(given.expense_ratio) >= 1
    or (not sources.unit_stated and avg(given.expense_ratio) >= 0.05) as is_unusable,
    not sources.unit_stated and avg(given.expense_ratio) >= 0.025 as is_doubtful
from {{ source('funds') }} as given
inner join {{ source('sources') }} as sources on given.source_key = sources.source_key
where given.expense_ratio is not null
group by sources.source_key, sources.name, sources.unit_stated
