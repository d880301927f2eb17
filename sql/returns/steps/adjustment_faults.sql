-- The rows on which an adjusted price does not hold the payout listed beside it, or holds it twice.
-- It is a fault if the two differ by over 30% of the payout and more than rounding explains, and
-- the rest is not on a row nearby. The close and the payout then give the return, unless over all
-- of a series' faults its moves speak clearly for the adjusted price.
-- grain: id, date

with payouts as (
    select
        listed.*,
        -- Where the falls do not settle whether the dividend includes the gain, the adjusted price
        -- is believed, if it holds either.
        case
            when listed.gain_evidence is null or listed.gain_evidence < -5 then listed.whole_yield
            when listed.gain_evidence > 5 then listed.dividend_yield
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
        > 0.3 * owed + 0.0005 + 6 * rounding as is_fault
    from payouts
)

select
    id,
    date,
    adjusted_move,
    move + owed as listed_move,
    case
        when not is_fault then 'may hold a gain twice'
        when held < owed then 'lacks'
        else 'holds more than'
    end as fault,
    is_fault and sum(power(move + owed, 2) - power(adjusted_move, 2))
    filter (where is_fault) over (partition by id)
    < 3 * 2 * 1.6 * power(typical_move, 2) as is_mended
from compared
where is_fault or (gain_evidence > 2 and owed = whole_yield)
