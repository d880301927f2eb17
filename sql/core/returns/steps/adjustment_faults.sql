-- The rows on which an adjusted price does not include the payout listed beside it, or includes it
-- twice. A row is faulty if the adjustment differs from the payout by over 30% of the payout and by
-- more than rounding explains, and no nearby row makes up the difference. The unadjusted close and
-- the payout then give the return, unless the moves at a series' large payouts clearly support the
-- adjusted price. A small payout needs no fall in price, as bond and money funds accrue theirs by
-- the day.
-- grain: id, date
-- needs: prices.unadjusted_price
-- columns: id text, date date, adjusted_move number, listed_move number, fault text,
--     is_mended boolean

with payouts as (
    select
        listed.*,
        -- Unless it is clear that the dividend includes the gain, the adjusted price is trusted, if
        -- it includes either amount.
        case
            when listed.gain_evidence is null then listed.whole_yield
            when listed.gain_evidence > 8 then listed.dividend_yield
            when 2 * listed.held > listed.dividend_yield + listed.whole_yield
                then listed.whole_yield
            when 2 * listed.held > listed.dividend_yield then listed.dividend_yield
            when listed.gain_evidence > 0 then listed.dividend_yield
            else listed.whole_yield
        end as owed
    from {{ ref('listed_payouts') }} as listed
),

compared as (
    select
        payouts.*,
        least(abs(owed - held), abs(owed - held - held_nearby))
        > 0.3 * owed + 6 * rounding + case when is_steady then 1e-6 else 0.0005 end as is_fault
    from payouts
)

select
    id,
    date,
    adjusted_move,
    move + owed as listed_move,
    case
        when not is_fault then 'may include a gain twice'
        when held < owed then 'lacks'
        else 'holds more than'
    end as fault,
    is_fault and sum(
        case
            when is_fault and owed > 0.02 then power(move + owed, 2) - power(adjusted_move, 2)
            else 0
        end
    ) over (partition by id) < 3 * 2 * 1.6 * power(typical_move, 2) as is_mended
from compared
where is_fault or (gain_evidence > 2 and owed = whole_yield)
