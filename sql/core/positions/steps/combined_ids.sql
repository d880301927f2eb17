-- The id under which a portfolio of funds shows a security, where that is not the line's own id.
-- Two funds may name one security differently, and the security then takes the id of the larger
-- stake. Two funds may also use one ticker for two securities, and the smaller stake then has its
-- name added to its id.
-- grain: snapshot_key, attributes_key

with spellings as (
    select distinct
        identities.identity_key,
        descriptions.security_id
    from {{ ref('security_identities') }} as identities
    inner join {{ ref('security_descriptions') }} as descriptions
        on identities.description_key = descriptions.description_key
),

-- Most securities have a single id that no other security shares.
ambiguous as (
    select identity_key from spellings
    qualify
        count(*) over (partition by identity_key) > 1
        or count(*) over (partition by security_id) > 1
),

stakes as (
    select
        positions.snapshot_key,
        positions.attributes_key,
        identities.identity_key,
        securities.security_id,
        coalesce(
            nullif(descriptions.only_in, ''), securities.name, securities.country,
            securities.asset_class, 'another'
        ) as name,
        sum(abs(positions.weight)) as weight
    from {{ ref('look_through_positions') }} as positions
    inner join {{ ref('security_attributes') }} as securities
        on positions.attributes_key = securities.attributes_key
    inner join {{ ref('security_identities') }} as identities
        on securities.description_key = identities.description_key
    inner join {{ ref('security_descriptions') }} as descriptions
        on securities.description_key = descriptions.description_key
    where
        securities.instrument = 'security'
        and identities.identity_key in (select ambiguous.identity_key from ambiguous)
        and positions.snapshot_key in (
            select holders.snapshot_key from {{ ref('held_snapshots') }} as holders
        )
    group by 1, 2, 3, 4, 5
),

largest as (
    select
        snapshot_key,
        identity_key,
        security_id,
        name,
        weight
    from stakes
    qualify
        row_number() over (
            partition by snapshot_key, identity_key
            order by {{ to_places('weight', 13) }} desc, security_id asc, name asc
        ) = 1
),

chosen as (
    select
        snapshot_key,
        identity_key,
        case
            when
                row_number() over (
                    partition by snapshot_key, security_id
                    order by {{ to_places('weight', 13) }} desc, name asc, identity_key asc
                ) = 1
                then security_id
            else security_id || ' (' || name || ')'
        end as security_id
    from largest
)

select
    stakes.snapshot_key,
    stakes.attributes_key,
    chosen.security_id
from stakes
inner join chosen
    on stakes.snapshot_key = chosen.snapshot_key and stakes.identity_key = chosen.identity_key
where stakes.security_id <> chosen.security_id
