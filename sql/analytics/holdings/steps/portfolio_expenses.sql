-- Each portfolio's expense ratio: the portfolio's own if it has one, or else the weighted mean of
-- the funds that it holds.
-- grain: snapshot_key

{% set codes = ['security_id', 'listed_id', 'isin', 'cusip', 'ticker', 'held_portfolio_id'] %}
{% set has_ratios = 'expense_ratio' in var('given').get('funds', []) or 'sec_fees' in var('raw') %}

with priced as (
    select
        securities.attributes_key,
        coalesce(
            {% for code in codes %}
            by_{{ code }}.expense_ratio{{ ',' if not loop.last }}
            {% endfor %}
        ) as expense_ratio
    from {{ ref('security_attributes') }} as securities
    {% for code in codes %}
    left join {{ ref('fund_expenses') }} as by_{{ code }}
        on securities.{{ code }} = by_{{ code }}.id
    {% endfor %}
    where securities.instrument = 'security'
),

held as (
    select
        lines.snapshot_key,
        {{ weighted_expense('lines.weight', 'lines.expense_ratio', 'lines.is_cash') }}
            as expense_ratio,
        {{ coverage('lines.weight', 'lines.expense_ratio is not null or lines.is_cash') }}
            as expense_coverage
    from (
        select
            positions.snapshot_key,
            positions.weight,
            case when positions.instrument = 'security' then priced.expense_ratio end
                as expense_ratio,
            positions.asset_class = 'cash' and positions.held_portfolio_id is null as is_cash
        from {{ ref('reported_positions') }} as positions
        left join priced on positions.attributes_key = priced.attributes_key
        -- Without any expense ratio, this avoids a pass over every position.
        where positions.weight <> 0 and {{ literal(has_ratios) }}
    ) as lines
    group by lines.snapshot_key
    having count(lines.expense_ratio) > 0
),

-- A ratio from a prospectus is the one in force on the holdings date.
own_ratios as (
    select
        snapshots.snapshot_key,
        min(case when given.is_filed then filed.expense_ratio else given.expense_ratio end)
            as expense_ratio
    from {{ ref('snapshots') }} as snapshots
    inner join {{ ref('fund_expenses') }} as given on snapshots.portfolio_id = given.id
    left join {{ ref('filed_expenses') }} as filed
        on
            snapshots.portfolio_id = coalesce(filed.portfolio_id, filed.fund_id) and given.is_filed
            and {{ in_force('filed', 'snapshots.date') }}
    group by snapshots.snapshot_key
    having coalesce(min(filed.expense_ratio) = max(filed.expense_ratio), true)
)

select
    snapshots.snapshot_key,
    coalesce(own.expense_ratio, held.expense_ratio) as expense_ratio,
    case when own.expense_ratio is null then held.expense_coverage else 1 end as expense_coverage
from {{ ref('snapshots') }} as snapshots
left join own_ratios as own on snapshots.snapshot_key = own.snapshot_key
left join held on snapshots.snapshot_key = held.snapshot_key
where coalesce(own.expense_ratio, held.expense_ratio) is not null and not snapshots.is_mix
union all
select
    snapshots.snapshot_key,
    mixes.expense_ratio,
    mixes.expense_coverage
from {{ ref('mix_summary') }} as mixes
inner join {{ ref('snapshots') }} as snapshots
    on mixes.mix_id = snapshots.portfolio_id and mixes.date = snapshots.date
