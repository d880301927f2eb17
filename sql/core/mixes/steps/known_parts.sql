-- Every name that a part of a mix may have, in the form that the spelling suggestions read.
-- grain: kind, id
-- kind: view

select
    'part' as kind,
    alias as id
from {{ ref('part_names') }}
