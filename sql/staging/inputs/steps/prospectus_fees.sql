-- The expense ratio in each share class's prospectuses: the net ratio, or else the gross ratio.
-- Older quarterly data sets name the class in its own column, and later ones name it among the
-- other dimensions. A figure for an SEC series belongs to its only share class. `is_plausible` is
-- false for a figure that can only be in percent.
-- grain: class_id, filed_on
-- needs: sec_fees
-- columns: class_id text, filed_on date, expense_ratio number, is_plausible boolean

with only_classes as (
    select
        portfolio_id as series_id,
        min(fund_id) as class_id
    from (
        select
            portfolio_id,
            fund_id
        from {{ ref('listed_funds') }}
        union
        select
            series_id as portfolio_id,
            class_id as fund_id
        from {{ source('sec_classes') }}
    ) as classes
    group by portfolio_id
    having count(*) = 1
),

stated as (
    select
        coalesce(
            left(fees.class_id, 10),
            nullif(left(split_part(';' || upper(fees.dimensions), ';CLASS=', 2), 10), ''),
            only_classes.class_id
        ) as class_id,
        filings.filed_on,
        fees.accession,
        cast(sec_tags.preference as integer) as preference,
        fees.value
    from {{ source('sec_fees') }} as fees
    inner join {{ csv('sec_tags') }} on fees.tag = sec_tags.tag
    inner join {{ source('sec_prospectuses') }} as filings on fees.accession = filings.accession
    left join only_classes on fees.series_id = only_classes.series_id
    where sec_tags.measure = 'expense ratio' and fees.value is not null
)

-- Funds of business development companies cost up to about 15% a year, and none costs 20%. A net
-- ratio exceeds the gross one only by a little, where waived fees are recouped.
select
    class_id,
    filed_on,
    value as expense_ratio,
    value >= 0 and value < 0.2 and coalesce(
        value <= 10 * max(case when preference > 1 and value > 0 then value end)
            over (partition by class_id, accession),
        true
    ) as is_plausible
from stated
where class_id is not null and filed_on is not null
qualify
    row_number() over (
        partition by class_id, filed_on order by accession desc, preference asc, value desc
    ) = 1
