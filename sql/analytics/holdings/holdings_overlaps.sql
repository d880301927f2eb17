-- How much two portfolios hold in common, after look-through. Each portfolio is compared with its
-- benchmark. The portfolios in style.overlaps are compared with each other, and so are the parts of
-- each mix. Each pair appears in both orders. A security known only by its code, ticker or name
-- cannot be matched with a holding that lacks that kind of identifier. Where this could hide an
-- overlap of more than 5%, there are no figures. Where more than 10% of either portfolio is missing
-- from its list of holdings, there is no active share.
-- grain: portfolio_id, other_id, date
-- kind: result view
-- order: portfolio_id, other_id, date desc

{% set ways = {'number': 'ISIN or CUSIP', 'ticker': 'ticker or id', 'name': 'name'} %}
{% set kinds = ['only_number', 'only_ticker', 'only_name', 'no_number', 'no_ticker', 'no_name'] %}

with held as (
    select * from {{ ref('compared_positions') }}
),

class_totals as (
    select
        snapshot_key,
        asset_class,
        {% for kind in kinds %}
        sum(case when {{ kind }} then long_weight else 0 end) as {{ kind }},
        {% endfor %}
        sum(abs(net_weight)) as gross_weight
    from held
    group by snapshot_key, asset_class
),

totals as (
    select
        snapshot_key,
        sum(gross_weight) as gross_weight
    from class_totals
    group by snapshot_key
),

-- Only the first portfolio's securities are scanned. What the other alone holds is its total less
-- the matched part. Grouping by the ids from the start means that a query for one pair calculates
-- no other pair.
classes as (
    select
        pairs.portfolio_id,
        pairs.other_id,
        pairs.date,
        pairs.other_date,
        pairs.snapshot_key,
        pairs.other_key,
        pairs.has_percentages,
        one.asset_class,
        count(*) filter (where one.long_weight > 0 and other.long_weight > 0) as common_holdings,
        sum(least(one.long_weight, coalesce(other.long_weight, 0))) as overlap,
        {% for kind in kinds %}
        sum(case when one.{{ kind }} and other.identity_key is null then one.long_weight else 0 end)
            as unmet_{{ kind }},
        sum(case when other.{{ kind }} then other.long_weight else 0 end) as met_{{ kind }},
        {% endfor %}
        sum(abs(one.net_weight - coalesce(other.net_weight, 0))) as difference,
        sum(abs(other.net_weight)) as met_weight
    from {{ ref('compared_snapshots') }} as pairs
    left join held as one on pairs.snapshot_key = one.snapshot_key
    left join held as other
        on pairs.other_key = other.snapshot_key and one.identity_key = other.identity_key
    group by 1, 2, 3, 4, 5, 6, 7, 8
),

compared as (
    select
        met.portfolio_id,
        met.other_id,
        met.date,
        met.other_date,
        met.snapshot_key,
        met.other_key,
        cast(sum(met.common_holdings) as integer) as common_holdings,
        coalesce(sum(met.overlap), 0) as overlap,
        (
            coalesce(sum(met.difference), 0)
            + greatest(coalesce(totals.gross_weight, 0) - coalesce(sum(met.met_weight), 0), 0)
        ) / 2 as active_share,
        case
            when not met.has_percentages then 'one of the two has no usable weights'
            {% for way, words in ways.items() %}
            when
                sum(
                    least(met.unmet_only_{{ way }}, theirs.no_{{ way }} - met.met_no_{{ way }})
                    + least(met.unmet_no_{{ way }}, theirs.only_{{ way }} - met.met_only_{{ way }})
                ) filter (where theirs.asset_class <> 'cash') > 0.05
                then
                    'one names its securities by {{ words }}, and the other does not: '
                    || 'give both codes in a securities table'
            {% endfor %}
        end as unavailable_reason
    from classes as met
    left join totals on met.other_key = totals.snapshot_key
    left join class_totals as theirs
        on met.other_key = theirs.snapshot_key and met.asset_class = theirs.asset_class
    group by 1, 2, 3, 4, 5, 6, met.has_percentages, totals.gross_weight
),

qualified as (
    select
        compared.*,
        coalesce(compared.unavailable_reason, case
            {% for side, id in [('one', 'portfolio_id'), ('other', 'other_id')] %}
            when {{ side }}.weight > 0.1 + 1e-9
                then {{ say(
                    '{} of {} is not listed, so the active share is unknown',
                    percent(side ~ '.weight'), 'compared.' ~ id
                ) }}
            {% endfor %}
        end) as reason
    from compared
    left join {{ ref('unlisted_weights') }} as one on compared.snapshot_key = one.snapshot_key
    left join {{ ref('unlisted_weights') }} as other on compared.other_key = other.snapshot_key
)

select
    portfolio_id,  -- text: The portfolio
    other_id,  -- text: The other portfolio in the comparison
    date,  -- date: The portfolio's holdings date
    case
        when unavailable_reason is null then common_holdings
    end as common_holdings,  -- integer: Number of securities that both portfolios hold long
    case
        when unavailable_reason is null then overlap
    end as overlap,  -- fraction: Sum, over common holdings, of the smaller of the two long weights
    case
        when reason is null then active_share
    end as active_share,  -- fraction: Half the sum of the absolute differences in net weight
    other_date,  -- date: The other portfolio's holdings date: its latest on or before date, or else its earliest
    reason as unavailable_reason  -- text: Why there are no figures, or no active share
from qualified
