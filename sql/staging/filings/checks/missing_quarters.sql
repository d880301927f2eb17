-- Quarters that are missing between the SEC's data sets. Every fund then lacks three months. A data
-- set's quarter comes from its name, or else is the quarter in which its last filing was filed.
-- grain: code
-- kind: input check

with files as (
    select
        file,
        {{ month_of('max(filed_on)') }} // 3 as filed_quarter
    from {{ source('nport_filings') }}
    where accession is not null
    group by file
),

quarters as (
    select
        4 * years.year_number + parts.part - 1 as quarter_number,
        {{ say('{}q{}', 'years.year_number', 'parts.part') }} as label
    from {{ listed(range(2019, 2070), 'year_number') }} as years
    cross join {{ listed(range(1, 5), 'part') }} as parts
),

given as (
    select coalesce(max(quarters.quarter_number), files.filed_quarter) as quarter_number
    from files
    left join quarters on strpos(lower(files.file), quarters.label || '_nport') > 0
    group by files.file, files.filed_quarter
),

span as (
    select
        min(quarter_number) as first_quarter,
        max(quarter_number) as last_quarter
    from given
)

select
    {{ issue('warning', 'returns', 'missing_quarter') }},
    {{ say(
        "Missing between the SEC's data sets: {}. Funds lack the returns that were filed in those "
        'quarters, and have no figure for a period that includes a missing month. Add the missing '
        'files to the folder.',
        "string_agg(quarters.label || '_nport.zip', ', ' order by quarters.label)"
    ) }} as message
from quarters
inner join span on quarters.quarter_number between span.first_quarter and span.last_quarter
left join given on quarters.quarter_number = given.quarter_number
where given.quarter_number is null
having count(*) > 0
