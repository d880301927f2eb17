-- Whether each swap is long or short, from its legs and never from its title. Receiving fixed on
-- rates, or selling protection, is long bond. On anything else, receiving the return or paying the
-- financing is long. The SEC's bulk data sets omit the description of a leg whose type is Other, so
-- there the type of the opposite leg decides.
-- grain: filing_key, line

{% set financing = [
    '[a-z]*(sofr|ibor|obfr)[a-z]*|fed(eral)? ?(funds?|ef[a-z]*|l01)|estr|estron|sonia|saron',
    'tonar?|eonia|corra|bbsw|overnight|t?bills?|spread|rate|financing|interest',
] | join('|') %}
{% set both_legs %}concat_ws(' ', received_words, paid_words){% endset %}

with swaps as (
    select
        lines.*,
        -- A swap on a bond index is a total return swap, whose fixed leg is only its financing.
        asset_kind in ('DIR', 'DCR') and not {{ mentions(
            "concat_ws(' ', received_words, paid_words, title)", 'iboxx|total return|trs'
        ) }} as is_on_rates
    from {{ ref('standing_lines') }} as lines
    where derivative = 'SWP'
),

legs as (
    select
        filing_key,
        line,
        is_on_rates,
        {% for leg, other in [('received', 'paid'), ('paid', 'received')] %}
        {% set words %}{{ leg }}_words{% endset %}
        -- A fixed rate of 0, against another, is a placeholder for a leg that the form has no place
        -- for.
        coalesce({{ leg }}_kind = 'Fixed' or lower({{ words }}) like 'fixed%', false)
        and not coalesce({{ leg }}_rate = 0 and {{ other }}_rate <> 0, false) as {{ leg }}_fixed,
        {{ mentions(words, financing) }}
        or coalesce({{ leg }}_kind = 'Floating' and {{ words }} is null, false)
            as {{ leg }}_floating,
        -- On a credit swap, the last of these words describe the payment on default.
        {{ mentions(words, 'returns?|performance|appreciation|depreciation') }}
        or (not is_on_rates and {{ mentions(
            words, 'dividends?|equity|reference (instrument|entity|asset)'
        ) }}) as {{ leg }}_return,
        {{ mentions(words, 'negative|depreciation') }}
        and not {{ mentions(words, 'positive|appreciation') }} as {{ leg }}_falls,
        {% endfor %}
        case
            when {{ mentions(both_legs, '(sell|sold) protection') }} then 1
            when {{ mentions(both_legs, '(buy|bought|purchased?) protection') }} then -1
        end as protection
    from swaps
)

select
    filing_key,
    line,
    is_on_rates,
    case
        when protection is not null then protection
        when received_falls <> paid_falls then case when paid_falls then 1 else -1 end
        when received_return <> paid_return then case when received_return then 1 else -1 end
        when is_on_rates and received_fixed <> paid_fixed
            then case when received_fixed then 1 else -1 end
        when is_on_rates then null
        when (received_fixed or received_floating) <> (paid_fixed or paid_floating)
            then case when paid_fixed or paid_floating then 1 else -1 end
    end as direction
from legs
