-- Each compared portfolio's weight in each security, after look-through. Cash offsets are not
-- securities, and are left out. The flags say which identifiers the security has in any list of
-- holdings: an ISIN or CUSIP, a ticker or id, or a name. `numbered` and `unnumbered` are for users'
-- models.
-- grain: snapshot_key, identity_key
-- kind: view

select
    positions.snapshot_key,
    identities.identity_key,
    max(positions.asset_class) as asset_class,
    identities.has_number and not identities.has_ticker as numbered,
    not identities.has_number as unnumbered,
    not identities.has_number as no_number,
    not identities.has_ticker as no_ticker,
    not identities.has_name as no_name,
    identities.has_number and not identities.has_ticker and not identities.has_name as only_number,
    identities.has_ticker and not identities.has_number and not identities.has_name as only_ticker,
    identities.has_name and not identities.has_number and not identities.has_ticker as only_name,
    sum(case when positions.is_short then 0 else positions.weight end) as long_weight,
    sum(positions.weight) as net_weight
from {{ ref('look_through_positions') }} as positions
inner join {{ ref('security_attributes') }} as securities
    on positions.attributes_key = securities.attributes_key
inner join {{ ref('security_identities') }} as identities
    on securities.description_key = identities.description_key
where
    positions.instrument <> 'offset'
    and positions.snapshot_key in (
        select pairs.snapshot_key from {{ ref('compared_snapshots') }} as pairs
    )
group by
    positions.snapshot_key, identities.identity_key, identities.has_number, identities.has_ticker,
    identities.has_name
