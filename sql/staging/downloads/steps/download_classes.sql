-- Each line's instrument and asset class. A column that states them comes first, then the line's
-- heading, then its name. Names count only where the recipe says so, in `by_names`.
-- grain: source_key, source_row

with instruments as (
    select
        *,
        case
            when stated_instrument is not null then stated_instrument
            -- Only a derivative has an exposure and no value.
            when by_names and notional <> 0 and coalesce(market_value, 0) = 0
                then coalesce(named_instrument, 'future')
            when not by_names or is_named_as_cash then null
            when section_instrument is not null then section_instrument
            when coalesce(stated_class, section_class) is not null then null
            when named_instrument is not null then named_instrument
            -- A swap has no ticker, and its counterparty's code appears in place of a CUSIP.
            when
                values_are_notional and ticker is null
                and not regexp_matches(coalesce(cusip, ''), '^[^ ]{8}[0-9]$') then 'swap'
        end as own_instrument
    from {{ ref('download_clues') }}
),

securities as (
    select
        *,
        coalesce(own_instrument, 'security') not in ('security', 'offset') as is_derivative,
        case
            when asset_class is not null then asset_class
            when not by_names then coalesce(stated_class, section_class)
            when own_instrument <> 'security' then coalesce(stated_class, section_class)
            -- Cash often closes a list, under no heading of its own.
            when is_named_as_cash then 'cash'
            when
                is_among_funds and underlying_class is not null
                and (is_named_as_fund or coalesce(stated_class, section_class) is null)
                then underlying_class
            -- A type such as Shares says less than a name that gives a coupon or a fund's assets.
            when stated_class <> 'stock' then stated_class
            -- Some fund houses list their government bonds among money market instruments.
            when section_class = 'cash' and is_government_bond then 'bond'
            when section_class is not null then section_class
            when security_class is not null then security_class
            when is_named_as_fund and underlying_class is not null then underlying_class
            when is_among_funds and {{ is_named_as('wording', 'stock_market') }} then 'stock'
            -- Where headings tell securities apart, a line under none of them may be anything.
            when
                section is null
                and not bool_or(coalesce(section_class, 'cash') <> 'cash') over portfolio
                then 'stock'
        end as own_class
    from instruments
    window portfolio as (partition by source_key, portfolio_id, date)
)

select
    *,
    -- A bond or a bill is priced per 100 of its face value, and a contract has a multiplier.
    case
        when is_derivative then false
        when is_named_as_fund or is_among_funds then true
        when own_class = 'cash' then coalesce(price = 1, false)
        -- A bond may have only its issuer's name. It is held in thousands, and has no ticker.
        when
            shares = 1000 * floor(shares / 1000) and price between 50 and 150
            and coalesce(length(ticker) > 8, true)
            and coalesce(stated_class, section_class) is null then false
        else coalesce(own_class in ('stock', 'preferred'), false)
    end as is_priced_per_unit,
    -- A derivative has the class of its underlying. Where nothing says, the fund's other lines do.
    case
        when not is_derivative or not from_publisher or asset_class is not null then own_class
        when own_instrument = 'forward' and forwards_by_quantity then 'cash'
        when own_class in ('stock', 'bond') then own_class
        when own_instrument <> 'option' and underlying_class is not null then underlying_class
        when by_names and {{ class_named_in('title') }} is not null
            then {{ class_named_in('title') }}
        when
            not by_names
            and avg(case when own_class = 'bond' then 1e0 else 0e0 end) over portfolio > 0.5
            then 'bond'
        when
            bool_or(own_class = 'stock') over portfolio
            or {{ is_named_as("concat_ws(' ', wording, title)", 'stock_market') }}
            or {{ is_named_as("concat_ws(' ', wording, title)", 'basket') }} then 'stock'
    end as decided_class
from securities
window portfolio as (partition by source_key, portfolio_id, date)
