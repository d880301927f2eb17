-- The attributes of each holding description in each period, as the inputs give them. The line's
-- own attribute comes first, then its row in the securities table. For a derivative, the
-- underlying's attribute comes between those two. The exception is what a reader inferred from a
-- filing or a download, which the securities table overrides. A sector or country that is still
-- missing comes from the security's other lines.
-- grain: description_key, attributes_date
-- kind: view

-- The rows are numbered while they are narrow. On a whole market, sorting them with all their
-- attributes would take longer than the rest of the step.
with periods as (
    select
        cast(row_number() over (
            order by descriptions.description_key, periods.attributes_date
        ) as integer) as attributes_key,
        descriptions.description_key,
        periods.attributes_date
    from {{ ref('security_descriptions') }} as descriptions
    inner join {{ ref('attribute_periods') }} as periods
        on
            descriptions.needed_from < periods.valid_until
            and descriptions.needed_until >= periods.valid_from
)

select
    periods.attributes_key,
    descriptions.description_key,
    periods.attributes_date,
    descriptions.security_id,
    descriptions.instrument,
    coalesce(underlying.security_id, own.security_id) as listed_id,
    matches.held_portfolio_id,
    case when matches.is_by_ticker then own.country end as ticker_country,
    -- A publisher's derivatives are mostly on indexes that nobody lists, which is not the user's
    -- mistake.
    descriptions.underlying_id is not null and not descriptions.from_publisher
    and underlying.security_id is null
    and outright.description_key is null and matches.held_portfolio_id is null
    and {{ literal(var('holdings.look_through')) }} as is_underlying_unlisted,
    {% for column in var('attributes') %}
    {% set name = column.name %}
    {% if name in ['name', 'isin', 'cusip', 'ticker'] %}
    coalesce(descriptions.{{ name }}, own.{{ name }}) as {{ name }},
    {% else %}
    coalesce(
        {% if name in ['asset_class', 'bond_sector'] %}
        case
            when descriptions.from_publisher then coalesce(own.{{ name }}, underlying.{{ name }})
        end,
        {% endif %}
        descriptions.{{ name }},
        case when descriptions.instrument = 'security' then own.{{ name }} end,
        underlying.{{ name }}, outright.{{ name }}, own.{{ name }}
        {%- if name in ['sector', 'country'] %}, agreed.{{ name }}{% endif +%}
    ) as {{ name }},
    {% endif %}
    {% endfor %}
    descriptions.underlying_id
from {{ ref('security_descriptions') }} as descriptions
inner join {{ ref('security_matches') }} as matches
    on descriptions.description_key = matches.description_key
inner join periods on descriptions.description_key = periods.description_key
left join {{ ref('described_rows') }} as own
    on matches.listed_id = own.security_id and {{ in_force('own', 'periods.attributes_date') }}
left join {{ ref('described_rows') }} as underlying
    on
        matches.listed_underlying_id = underlying.security_id
        and {{ in_force('underlying', 'periods.attributes_date') }}
left join {{ ref('security_descriptions') }} as outright
    on matches.underlying_description_key = outright.description_key
left join {{ ref('agreed_attributes') }} as agreed
    on matches.identity_key = agreed.identity_key and descriptions.instrument = 'security'
