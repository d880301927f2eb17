-- Categories that may not be what the user meant. Categories decide ranks and category averages, as
-- well as stars.
-- grain: code, id, date
-- kind: check
-- needs: returns, prices

with peers as (
    select
        funds.fund_id,
        periods.category,
        currencies.currency
    from {{ ref('series_currencies') }} as currencies
    inner join {{ ref('funds') }} as funds on currencies.id = funds.fund_id
    inner join {{ ref('category_periods') }} as periods on funds.fund_key = periods.fund_key
    inner join {{ ref('rating_span') }} as span
        on span.last_month between periods.from_month and periods.to_month
    where periods.category is not null and not {{ is_converting() }}
),

usual as (
    select
        category,
        currency
    from peers
    group by category, currency
    qualify row_number() over (partition by category order by count(*) desc, currency asc) = 1
)

select
    {{ issue('warning', 'funds', 'currency_differs', 'peers.fund_id') }},
    {{ say(
        '{} is in {}, but most of {} is in {}. Returns are compared as given: add --currency, '
        'or give it another category.',
        'peers.fund_id', 'peers.currency', 'peers.category', 'usual.currency'
    ) }} as message
from peers
inner join usual on peers.category = usual.category and peers.currency <> usual.currency
union all
select
    {{ issue('warning', 'funds', 'category_spelling', 'min(category)') }},
    {{ say(
        "'{}' and '{}' are rated as separate categories, and have separate ranks and averages. If "
        'they are the same category, use one spelling.', 'min(category)', 'max(category)'
    ) }} as message
from {{ ref('category_periods') }}
group by replace(replace(replace(lower(category), ' ', ''), '-', ''), '_', '')
having min(category) <> max(category)
union all
select
    {{ issue(
        'warning', 'category_history', 'category_differs', 'listed.fund_id', 'changes.date'
    ) }},
    {{ say(
        '{} has the category {} in the funds table, but its category history ends in {}. The '
        'history is used; add a row to category_history if the fund has moved.',
        'listed.fund_id', 'listed.category', 'changes.category'
    ) }} as message
from {{ ref('listed_funds') }} as listed
inner join {{ ref('category_changes') }} as changes
    on
        listed.fund_id = changes.fund_id
        and changes.valid_until = {{ doomsday() }}
        and listed.category <> changes.category
