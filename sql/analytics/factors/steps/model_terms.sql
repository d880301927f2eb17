-- The series of every model, each with its slot (its position in the model). Slots count from 1, as
-- 0 is kept for the constant. The basis is NULL where nothing shows whether a factor is a total
-- return or an excess return.
-- grain: model_key, slot
-- columns: model_key integer, model text, method text, slot integer, factor_id text, name text,
--     series_key integer, basis text

with total_returns as (
    select 'Mkt' as id
    union
    select id from {{ ref('series_summaries') }}
    where input_table = 'prices'
    union
    select fund_id as id from {{ ref('listed_funds') }}
    union
    select id from {{ ref('series_references') }}
    where role = 'index'
    union
    select id from {{ ref('series') }}
    where is_mix
    {% if var('has_excess_returns') %}
    union
    select series.id from {{ ref('series') }} as series
    inner join {{ ref('excess_months') }} as added on series.series_key = added.series_key
    {% endif %}
),

indexes as (
    {{ one_row_per_key('indexes') }}
),

terms as (
    select
        terms.*,
        coalesce(indexes.name, funds.name, terms.factor_id) as name
    from {{ ref('factor_terms') }} as terms
    left join indexes on terms.factor_id = indexes.index_id
    left join {{ ref('funds') }} as funds on terms.factor_id = funds.fund_id
)

select
    cast(dense_rank() over (order by terms.method, terms.model) as integer) as model_key,
    terms.model,
    terms.method,
    cast(row_number() over (
        partition by terms.method, terms.model order by terms.place, terms.factor_id
    ) as integer) as slot,
    terms.factor_id,
    -- A name that two series of a model share would not tell them apart.
    case
        when count(*) over (partition by terms.method, terms.model, terms.name) = 1 then terms.name
        else terms.factor_id
    end as name,
    series.series_key,
    case
        when excess.id is not null or (series.is_mix and terms.stated_basis = 'excess')
            then 'excess'
        when total_returns.id is not null or terms.stated_basis = 'total' then 'total'
    end as basis
from terms
inner join {{ ref('series') }} as series on terms.factor_id = series.id
left join {{ ref('excess_factors') }} as excess on terms.factor_id = excess.id
left join total_returns on terms.factor_id = total_returns.id
