-- The attributes of each identity in each epoch, as the inputs give them.
-- The line's own attribute wins, then its row in securities; for a derivative, its underlying's comes between.
-- The exception is what a reader inferred from a filing or a download, which securities corrects.
-- grain: identity_key, epoch
-- kind: view

select
    identities.identity_key,
    epochs.epoch,
    identities.security_id,
    identities.instrument,
    coalesce(underlying.security_id, own.security_id) as listed_id,
    matches.held_portfolio_id,
    case when matches.is_by_ticker then own.country end as ticker_country,
    -- A publisher's derivatives are mostly on indexes that nobody lists, which is no slip of the user's.
    identities.underlying_id is not null and not identities.from_publisher and underlying.security_id is null
    and outright.identity_key is null and matches.held_portfolio_id is null
    and {{ literal(var('holdings.look_through')) }} as is_underlying_unlisted,
    {% for column in var('attributes') %}
    {% set name = column.name %}
    {% if name in ['name', 'isin', 'cusip', 'ticker'] %}
    coalesce(identities.{{ name }}, own.{{ name }}) as {{ name }},
    {% else %}
    coalesce(
        {% if name in ['asset_class', 'bond_sector'] %}
        case when identities.from_publisher then coalesce(own.{{ name }}, underlying.{{ name }}) end,
        {% endif %}
        identities.{{ name }}, case when identities.instrument = 'security' then own.{{ name }} end,
        underlying.{{ name }}, outright.{{ name }}, own.{{ name }}
    ) as {{ name }},
    {% endif %}
    {% endfor %}
    identities.underlying_id
from {{ ref('identities') }} as identities
inner join {{ ref('identity_matches') }} as matches on identities.identity_key = matches.identity_key
inner join {{ ref('epochs') }} as epochs
    on identities.reach_from < epochs.valid_until and identities.reach_until >= epochs.valid_from
left join {{ ref('security_rows') }} as own on matches.listed_id = own.security_id and {{ in_force('own', 'epochs.epoch') }}
left join {{ ref('security_rows') }} as underlying
    on matches.listed_underlying_id = underlying.security_id and {{ in_force('underlying', 'epochs.epoch') }}
left join {{ ref('identities') }} as outright on matches.underlying_identity_key = outright.identity_key
