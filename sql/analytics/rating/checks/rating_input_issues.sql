-- Missing inputs that the rating had to work around, and inputs that disagree.
-- grain: code, id, message
-- kind: check
-- needs: funds, loads, category_history

select
    {{ issue('warning', 'loads', 'deferred_load_without_navs', 'funds.fund_id') }},
    {{ say(
        '{} has a deferred load but no unadjusted NAVs, so the load is charged on the lesser of '
        'the initial investment and its ending value, with distributions reinvested. Add its NAVs '
        'to prices.',
        'funds.fund_id'
    ) }} as message
from {{ ref('funds') }} as funds
where
    funds.fund_key in (
        select measures.fund_key from {{ ref('rating_measures') }} as measures
        where measures.lacks_navs
    )
union all
select
    {{ issue('warning', 'tax_rates', 'tax_adjustment_incomplete', 'funds.fund_id') }},
    case
        when count(tax.fund_key) = 0
            then {{ say(
                '{} is tax-exempt but has no dividends to adjust. '
                'Give its unadjusted prices and its distributions.', 'funds.fund_id'
            ) }}
        else {{ say(
            '{} paid dividends as late as {}, before a tax rate was in force. Those dividends are '
            'not adjusted for that tax. Add an earlier row to tax_rates.',
            'funds.fund_id', month_label('max(tax.month_number) filter (where tax.lacks_rate)')
        ) }}
    end as message
from {{ ref('funds') }} as funds
left join {{ ref('tax_gross_ups') }} as tax on funds.fund_key = tax.fund_key
where funds.tax_exempt is not null
group by funds.fund_id
having count(tax.fund_key) = 0 or bool_or(tax.lacks_rate)
union all
select
    {{ issue('warning', 'loads', 'dated_and_undated_loads', 'fund_id') }},
    {{ say(
        '{} has dated and undated {} loads. The undated loads apply to every month. If they were '
        'replaced, give them a date.', 'fund_id', 'kind'
    ) }} as message
from (
    select
        fund_id,
        kind,
        date
    from {{ source('loads') }}
    union all
    select
        fund_id,
        'front' as kind,
        cast(null as date) as date
    from {{ ref('funds') }}
    where front_load > 0
) as charges
group by fund_id, kind
having count(date) between 1 and count(*) - 1
