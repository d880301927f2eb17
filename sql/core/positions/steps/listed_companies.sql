-- The user's rows of the securities table that are companies in the SEC's files. The SEC's figures
-- fill in those rows instead of adding new ones, so that the market does not count a company twice.
-- grain: security_id
-- needs: sec_facts
-- columns: security_id text, cik text

select distinct
    labels.security_id,
    companies.cik
from {{ ref('held_companies') }} as companies
inner join {{ ref('label_identities') }} as identities
    on companies.identity_key = identities.identity_key
inner join {{ ref('security_labels') }} as labels on identities.label_key = labels.label_key
where labels.is_listed
