-- The smallest market cap in each size band, by geographic zone. Bands end at 40, 70, 90 and 97% of
-- the zone's cumulative cap, and the stock that crosses a breakpoint stays in the larger band.
-- cap_breakpoints overrides this. A fund's own holdings are not a market, so a zone with too few
-- companies gets no breakpoints.
-- grain: attributes_date, zone
-- needs: securities.market_cap, cap_breakpoints
-- columns: attributes_date date, zone text, giant number, large number, mid number, small number,
--     small_knot number, giant_knot number

{% set bands = [('giant', 0.4), ('large', 0.7), ('mid', 0.9), ('small', 0.97)] %}

with companies as (
    select distinct
        attributes_date,
        zone,
        company,
        company_cap
    from {{ ref('stock_universe') }}
),

stacked as (
    select
        companies.*,
        (
            sum(company_cap) over (
                partition by attributes_date, zone order by company_cap desc, company asc
            ) - company_cap
        )
        / sum(company_cap) over (partition by attributes_date, zone) as share_above
    from companies
),

derived as (
    select
        attributes_date,
        zone,
        {% for band, share in bands %}
        min(company_cap) filter (where share_above < {{ share }} - 1e-12) as {{ band }},
        {% endfor %}
        3 as priority
    from stacked
    group by attributes_date, zone
    having count(*) >= {{ var('style.min_companies') }}
),

breakpoints as (
    select
        merged.*,
        {{ validity('merged.date', 'merged.zone') }}
    from ({{ one_row_per_key('cap_breakpoints') }}) as merged
),

given as (
    select
        periods.attributes_date,
        zones.zone,
        {% for band, share in bands %}
        breakpoints.{{ band }},
        {% endfor %}
        case when breakpoints.zone is null then 2 else 1 end as priority
    from breakpoints
    inner join {{ ref('attribute_periods') }} as periods
        on {{ in_force('breakpoints', 'periods.attributes_date') }}
    inner join {{ listed(
        var('contract').cap_breakpoints['zone'].choices | list + ['Unplaced'], 'zone', 'varchar'
    ) }} as zones
        on coalesce(breakpoints.zone, zones.zone) = zones.zone
),

cuts as (
    select
        offers.attributes_date,
        {% for band, share in bands %}
        offers.{{ band }},
        {% endfor %}
        offers.zone
    from (
        select * from derived
        union all
        select * from given
    ) as offers
    qualify
        row_number() over (
            partition by offers.attributes_date, offers.zone order by offers.priority
        ) = 1
)

select
    cuts.attributes_date,
    cuts.zone,
    {% for band, share in bands %}
    cuts.{{ band }},
    {% endfor %}
    -- Knots must rise, so an empty band leaves its knot unknown.
    case when cuts.small < cuts.mid then {{ size_score('cuts.small', 'cuts') }} end as small_knot,
    case when cuts.giant > cuts.large then {{ size_score('cuts.giant', 'cuts') }} end as giant_knot
from cuts
