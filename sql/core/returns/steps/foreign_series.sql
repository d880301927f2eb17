-- The series that have something to convert: figures or payouts in a currency other than the run's
-- currency. A risk-free series is never converted, and nor is an excess factor that is not a fund.
-- grain: series_key
-- needs: currency
-- columns: series_key integer, id text, unit text, has_several_units boolean

with foreign_ids as (
    select id from {{ ref('series_currencies') }}
    where unit is distinct from {{ run_currency() }}
    union
    select id from {{ source('distributions') }}
    where {{ main_currency('currency') }} <> {{ run_currency() }}
)

select
    series.series_key,
    series.id,
    currencies.unit,
    currencies.id is not null and currencies.unit is null as has_several_units
from foreign_ids
inner join {{ ref('given_series') }} as series on foreign_ids.id = series.id
left join {{ ref('series_currencies') }} as currencies on foreign_ids.id = currencies.id
where
    {{ is_converting() }}
    and series.id not in (select named.id from {{ ref('risk_free_ids') }} as named)
    and series.id not in (
        select factors.id from {{ ref('excess_factors') }} as factors
        except
        select listed.fund_id from {{ ref('listed_funds') }} as listed
    )
