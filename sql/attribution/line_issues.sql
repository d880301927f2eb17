-- Where attribution rests on less than the whole book, or on weights that could not drift.
-- Periods that are left out whole have a warning of their own.
-- grain: code, id
-- kind: check

with kept as (
    select distinct
        weights_date,
        end_date
    from {{ ref('period_outcomes') }}
    where excluded_reason is null
),

shares as (
    select
        books.portfolio_id,
        books.weights_date,
        -- What was lost before the period weighs nothing.
        sum(
            case when lines.excluded_reason like '%returns%' and coalesce(lines.drift, 1) > 0 then abs(lines.source_weight) else 0 end
        ) as without_returns,
        sum(
            case
                when lines.excluded_reason is null and lines.drift is null and books.inference <> 'actual'
                    then abs(lines.source_weight)
                else 0
            end
        ) as held_still,
        bool_or(books.anchor_date <> last_day(books.anchor_date)) as is_mid_month
    from {{ ref('book_lines') }} as lines
    inner join {{ ref('books') }} as books on lines.book_key = books.book_key
    inner join kept on books.weights_date = kept.weights_date and books.end_date = kept.end_date
    group by books.book_key, books.portfolio_id, books.weights_date
)

select
    {{ issue('warning', 'returns', 'exceptions', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight is left out of a period for want of returns. attribution_weights lists the securities.',
        'portfolio_id', percent('max(without_returns)')
    ) }} as message
from shares
where without_returns > 0.01
group by portfolio_id
union all
select
    {{ issue('warning', 'returns', 'weights_held_still', 'portfolio_id') }},
    {{ say(
        '{}: up to {} of its weight could not be inferred to the start of a period, and is carried unchanged. {}',
        'portfolio_id', percent('max(held_still)'),
        "case when bool_or(is_mid_month) then 'A holdings date inside a month needs daily returns or prices.' "
        ~ "else 'Add the missing returns, those of held funds included.' end"
    ) }} as message
from shares
where held_still > 0.01
group by portfolio_id
