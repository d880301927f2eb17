-- Each portfolio broken down by cap band, sector, country and other attributes. Weights are given
-- as shares of total market value, and also rescaled to add up to 1 within the long side and within
-- the short side.
-- grain: portfolio_id, date, breakdown, segment
-- kind: result
-- show: portfolio_id, date, breakdown, segment, long_weight, short_weight, long_rescaled
-- order: portfolio_id, date desc, breakdown, long_weight desc, short_weight, segment

with segments as (
    select
        weights.*,
        sum(case when weights.segment is not null then weights.long_weight end) over breakdown
            as classified_long,
        sum(case when weights.segment is not null then weights.short_weight end) over breakdown
            as classified_short
    from {{ ref('segment_weights') }} as weights
    window breakdown as (partition by weights.snapshot_key, weights.breakdown)
)

select
    snapshots.portfolio_id,  -- text: The portfolio
    snapshots.date,  -- date: The holdings date
    segments.breakdown,  -- text: The attribute grouped by, such as cap_band or maturity_range
    coalesce(segments.segment, 'unclassified')
        as segment,  -- text: The attribute's value, or unclassified if it is missing
    segments.long_weight,  -- fraction: Long positions as a share of total market value
    segments.short_weight,  -- fraction: Short positions as a share of total market value; negative
    segments.long_weight + segments.short_weight
        as net_weight,  -- fraction: Net share of total market value: long_weight plus short_weight
    case
        when segments.segment is not null
            then {{ safe_divide('segments.long_weight', 'segments.classified_long') }}
    end as long_rescaled,  -- fraction: Share of the classified long positions; NULL if none
    case
        when segments.segment is not null
            then abs({{ safe_divide('segments.short_weight', 'segments.classified_short') }})
    end as short_rescaled  -- fraction: Share of the classified short positions; positive
from segments
inner join {{ ref('snapshots') }} as snapshots on segments.snapshot_key = snapshots.snapshot_key
