-- The security that each holding description refers to, and which kinds of identifier that security
-- has.
-- grain: description_key

select
    descriptions.description_key,
    identities.*
from {{ ref('security_descriptions') }} as descriptions
inner join {{ ref('security_labels') }} as labels
    on
        {{ has_label('descriptions', 'labels', 'given_id') }}
inner join {{ ref('label_identities') }} as identities on labels.label_key = identities.label_key
