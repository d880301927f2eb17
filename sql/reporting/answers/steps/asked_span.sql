-- The month that a question is about, and as many before it as it needs.
-- grain: last_month
-- kind: query

select
    {{ var('month') }} - {{ var('months_back', 0) }} as first_month,
    {{ var('month') }} as last_month
