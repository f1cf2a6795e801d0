# Written by `make metadata`. Edit ingest/schema or catalog/queries.py instead.
title: torsion-catalog
description: A verified catalogue of elliptic curves with torsion Z/10, Z/12, Z/14 and Z/16.
license: CC BY 4.0
license_url: https://creativecommons.org/licenses/by/4.0/
databases:
  curves:
    title: Tables and SQL
    description: Exact numbers are text, so that no digit is lost. Compare and sort them by their
      numeric companions, such as log_conductor_norm. The view curve_list is the one to browse and
      sort.
    tables:
      curves:
        description: One row per curve, up to isomorphism over its field and Galois conjugation. Every
          number here was computed; what publications state is in claims. A field element is written
          a+b*w, with w^2 = field_d.
        label_column: id
        facets:
        - torsion
        - family_id
        - rank
        - rank_status
        - proof_basis
        - collection
        sortable_columns:
        - id
        columns:
          id: 'Permanent name: the torsion and the canonical parameter, with m for minus.'
          collection: 'Why the curve is here: paper, record (a published record beyond the paper),
            table (listed in a published table, and no record), census, hunt (picked by a heuristic
            sieve) or user.'
          torsion: The torsion group over the field, such as Z/10.
          torsion_order: The order of the torsion group.
          field_d: The field is Q(w) with w^2 = field_d, squarefree; 1 for Q.
          rank: 'The rank, if it is proved: NULL unless the two bounds meet.'
          rank_lower: 'Proved lower bound: the number of certified independent points.'
          rank_upper: Proved upper bound, with no assumption. NULL if no method finished.
          rank_conditional: The rank under rank_assumption, where it is not proved but follows from
            one.
          rank_assumption: The conjectures that rank_conditional needs.
          rank_status: proved, with all generators listed; analytic, which is proved by an L-value
            with a generator missing; conditional; or open.
          rank_note: rank_missing, followed by rank_attempts.
          root_number: The global root number over the field, +1 or -1.
          regulator: Determinant of the height pairing of the listed generators, with absolute heights,
            to 12 significant digits; 1 if there are none.
          regulator_of: basis if the generators are proved to generate the whole group modulo torsion,
            otherwise subgroup.
          saturated_to: The generators are saturated at every prime up to this. Rechecked by verify
            --deep.
          index_bound: A proved bound on the index of the generators in their saturation, if below
            2^53. Rechecked by verify --deep.
          ainvs: The model [a1, a2, a3, a4, a6], as a JSON list of five strings.
          model_kind: 'minimal: a reduced global minimal model. none-exists: the field has none for
            this curve. too-large: one exists, but the field''s unit makes it too long to be of use.
            unknown: see missing. In the last three cases ainvs is a reduced integral model.'
          discriminant: The discriminant of the model in ainvs.
          j_invariant: The j-invariant.
          conductor: 'The conductor: an integer over Q, otherwise an ideal given by generators.'
          conductor_norm: The norm of the conductor.
          log_conductor_norm: Logarithm to base 10 of conductor_norm, to 6 decimals, for sorting and
            filtering.
          isogeny_class_size: The number of curves in the isogeny class over the field.
          finder: Who found the curve, as its source says.
          source_id: The source that brought the curve here.
          missing: Why an invariant of this curve is NULL.
          proof_basis: published if a bound that proves the rank uses only published formulas, otherwise
            derived. NULL unless there is a proved_rank.
          family_id: The family of the canonical parameter.
          parameter: 'The canonical parameter, which is rational. The ID spells it, except in the
            family z14-s: there this is s, and the ID spells an irrational u.'
          cremona_label: The label in Cremona's tables.
          lmfdb_label: The label in the LMFDB. That of the Galois conjugate is in outside_curves.
          tamagawa_product: The product of the Tamagawa numbers.
          szpiro_ratio: The logarithm of the norm of the minimal discriminant, divided by that of
            the conductor, to 12 significant digits. NULL for conductor 1.
          faltings_height: 'Over Q, -1/2 times the logarithm of the area of the period lattice of
            a minimal model: -0.308010 for 11a1. Over Q(w), the Faltings height over that field, divided
            by the degree 2. To 12 significant digits.'
          real_period: 'Over Q, the period of the BSD formula: the least positive real period of a
            minimal model, times the number of real components. To 12 significant digits.'
          analytic_sha: The order of the Tate-Shafarevich group that the BSD formula predicts from
            l_value. Numerical, not proved. NULL unless the generators are a basis.
          l_value: L(E, 1) for root number +1 and L'(E, 1) for -1, to 10 significant digits, for curves
            over Q of rank at most 1 and conductor below 10^13. See l_values. It is read from a witness,
            and recomputed by verify --deep.
          global_period: 'Over Q(w), the period of the BSD formula: the product of the periods at
            the infinite places, scaled to the minimal discriminant. A complex place gives twice the
            area of its lattice. To 12 significant digits.'
          traces: The coefficients a_p of the L-function for the 25 primes p below 100, as a JSON
            list. Over Q these are the traces of Frobenius. Over Q(w) each is the sum of the traces
            at the prime ideals of norm p.
          expected_height: 'Heuristic: the height that the BSD formula suggests for a generator that
            is still missing.'
          parameter_height: The larger of |numerator| and denominator of parameter, if below 2^53.
          conductor_digits: The number of digits of conductor_norm. The pair (conductor_digits, conductor_norm)
            compares and sorts exactly.
          proof_method_id: The method of the simplest bound that gives rank_upper, a published one
            if any.
          rank_missing: What a proof of the rank still needs.
          rank_attempts: What was tried for a rank that is not proved.
          proved_rank: The rank by any proof with no assumption. It is rank where that is set, and
            also holds a rank that an L-value proves while a generator is missing.
          confirmed_by: 'What gave rank_upper with none of the catalogue''s descent code: ellrank,
            script or l-value. NULL if nothing has.'
          isogeny_class: 'A permanent ID that the curves of one isogeny class share: the ID of its
            simplest curve of the families, which need not be stored. NULL if the class of a user''s
            curve was not found in time.'
          user_note: The note on the curve in a file given to --add.
      parameters:
        description: 'Parameters that give each curve: its canonical one, and those that a source
          or a search used.'
        facets:
        - family_id
        sortable_columns: []
        columns:
          curve_id: The curve.
          family_id: The family.
          value: The parameter.
          canonical: 1 for the parameter that the curve's ID is made from.
          z: For Z/14 and Z/16, the square root that was taken. In the family z14-s it is that of
            s^4 + 22s^2 - 7.
          z_sign: +1 if the first non-zero coefficient of z is positive, otherwise -1.
          conjugate: 1 if the parameter gives the Galois conjugate of curves.ainvs.
          height: For a rational parameter, the larger of |numerator| and denominator, if below 2^53.
          calkin_wilf_index: For a positive parameter of z10 or z12, its place in the Calkin-Wilf
            sequence, if below 2^53.
          source_id: The source that names this parameter.
          note: How the other sign of z relates to this one.
      points:
        description: The generators and every affine torsion point, on the model in curves.ainvs.
          Each build checks them.
        facets:
        - kind
        sortable_columns: []
        columns:
          curve_id: The curve.
          kind: generator (independent, of infinite order) or torsion.
          position: Counts from 1. In a cyclic torsion group, the point at position k is k times the
            first.
          x: The x-coordinate.
          y: The y-coordinate.
          height: 'The absolute canonical height, to 12 significant digits: the same over Q and over
            Q(w), and 0.0511114 for (0, 0) on 37a1. 0 for torsion.'
          point_order: The order of a torsion point.
          found_by: Who found the generator.
          source_id: Where the generator was published.
      certificates:
        description: Exact proofs, by reduction modulo primes, that the generators of a curve are
          independent. Each build makes them anew, and verify rechecks them.
        sortable_columns:
        - curve_id
        columns:
          curve_id: The curve.
          certificate: The primes and the matrix of images, as JSON.
      rank_bounds:
        description: The upper bounds behind curves.rank_upper and curves.rank_conditional.
        facets:
        - method_id
        sortable_columns: []
        columns:
          curve_id: The curve.
          method_id: The method.
          bound: The bound, if the method assumes nothing.
          conditional_bound: The bound, if the method has an assumption.
          detail: The figures behind the bound.
          checked_by: 'build if this build computed the bound. deep if it is read from a witness:
            the build then tests it against the points and the root number, and verify --deep recomputes
            it.'
          basis: published if this bound uses only published formulas, otherwise derived.
      methods:
        description: The methods that bound a rank from above.
        label_column: id
        sortable_columns:
        - id
        columns:
          id: Permanent name of the method.
          title: The method in a few words.
          description: How it works.
          assumption: The conjectures it needs. NULL if it needs none.
          reference: Where it is explained.
          basis: published if the method uses only published formulas, and derived if it needs one
            that was derived here and not refereed. NULL if that depends on the curve.
      models:
        description: 'Other models of the curves: the family''s own, and each that a source prints,
          with its printed points. Curves known only from a search have none.'
        sortable_columns: []
        columns:
          curve_id: The curve.
          position: Counts from 1.
          name: What the model is.
          source_id: The source that prints it.
          locator: Where in the source.
          ainvs: Its a-invariants, as a JSON list of five strings.
          points: The points printed with it, as a JSON list of pairs of strings.
          conjugate: 1 if it is a model of the Galois conjugate of curves.ainvs.
          change: '[u, r, s, t] as JSON, with x = u^2 x'' + r and y = u^3 y'' + s u^2 x'' + t, where
            (x, y) lies on curves.ainvs (conjugated first if conjugate is 1) and (x'', y'') on this
            model.'
      local_data:
        description: The primes of bad reduction, from Tate's algorithm.
        facets:
        - reduction
        sortable_columns: []
        columns:
          curve_id: The curve.
          position: Counts from 1, by increasing rational prime.
          prime: The rational prime under the prime ideal.
          ideal: Over a quadratic field, generators of the prime ideal.
          residue_degree: The norm of the prime ideal is prime^residue_degree.
          prime_digits: The number of digits of prime, for sorting and filtering.
          kodaira: The Kodaira symbol.
          tamagawa: The Tamagawa number.
          reduction: split, nonsplit (both multiplicative) or additive.
          conductor_exponent: The valuation of the conductor.
          discriminant_valuation: The valuation of the minimal discriminant.
      isogenies:
        description: The other curves of each isogeny class over the field. They share the curve's
          rank, conductor and root number.
        sortable_columns: []
        columns:
          curve_id: The curve.
          position: Counts from 1, by increasing degree.
          degree: The degree of the cyclic isogeny from the curve.
          ainvs: A model of the isogenous curve, reduced and minimal over Q.
          isogenous_curve_id: The isogenous curve, if it is in the catalogue.
          j_key: The rational part of the j-invariant modulo the prime 2^53 - 111, or 0 if that divides
            its denominator. It finds the rows that can be a given curve.
          edges: The isogenies of prime degree to the curves of lower position, as a JSON list of
            [position, degree]. Position 0 is the curve itself.
      families:
        description: The parametrised families. Each build proves their formulas as identities.
        label_column: id
        sortable_columns:
        - id
        columns:
          id: Permanent name of the family.
          name: The family in a few words.
          torsion_order: The order of its torsion group.
          parameter: The name of its parameter.
          field: The field over which a member has this torsion.
          excluded: The parameters that give no member.
          description: What the family is.
          source_id: The source.
          locator: Where in the source.
      family_formulas:
        description: The formulas of each family, with errata applied.
        sortable_columns: []
        columns:
          family_id: The family.
          position: Counts from 1.
          form: The form of the family that the formula belongs to.
          formula: 'An equation in plain text: two formulas joined by =.'
          locator: Where in the source.
      family_torsion:
        description: The torsion tables of the families, with errata applied. Each row stands for
          the points (x, y) and (x, -y).
        sortable_columns: []
        columns:
          family_id: The family.
          position: Counts from 1.
          form: The form of the family that the points lie on.
          point_order: The order of the points.
          x: The x-coordinate, as a formula.
          y: The y-coordinate up to sign, as a formula.
          corrected: 1 if the source prints this row wrongly.
          claim_id: The claim that checks the row.
      claims:
        description: Every checkable statement of the sources, with the verdict that each build computes.
          The transcriptions are model-labelled.
        label_column: id
        facets:
        - verdict
        - kind
        - source_id
        fts_table: claims_fts
        sortable_columns:
        - id
        columns:
          id: Permanent name of the claim.
          verdict: confirmed; strengthened (more was proved than stated); conditional (holds under
            a named assumption); open (consistent, not proved here); doubtful (contradicts a named
            conjecture); or refuted.
          kind: The kind of check.
          statement: What is claimed, in words.
          stated: The value or formula as the source prints it.
          computed: What the check found.
          assumption: The conjecture behind a conditional or doubtful verdict.
          curve_id: The curve that the claim is about.
          family_id: The family that the claim is about.
          source_id: The source.
          locator: Where in the source.
      corrections:
        description: The errata. Each build checks that the printed value fails and that the corrected
          one holds.
        sortable_columns:
        - claim_id
        columns:
          claim_id: The claim that fails. Its computed column says how.
          printed: 'What the source prints, as lines of the form name: value.'
          corrected: What is right, in the same form.
          computed: What the check found for the corrected value.
          note: The error in words.
          source_id: A source that has the correction.
      sources:
        description: The publications that the catalogue draws on, and the works that they credit.
        label_column: id
        fts_table: sources_fts
        sortable_columns:
        - id
        columns:
          id: Short name of the source.
          authors: The authors, separated by semicolons.
          title: The title.
          venue: Where it appeared.
          year: The year.
          doi: Its DOI.
          url: Its address.
          note: What the catalogue takes from it, or what it is credited with.
          checked_text: The version that its claims and errata follow.
      published_records:
        description: The highest rank that has been published for each torsion group. These are statements
          of the source, not results of the catalogue.
        sortable_columns:
        - torsion_order
        columns:
          torsion_order: The order of the cyclic torsion group.
          field: Q, or quadratic.
          rank: The published rank.
          finders: Who is credited.
          note: Remarks.
          source_id: The source.
      open_problems:
        description: The challenges that the sources pose. The curve's row has the bounds known.
        label_column: id
        sortable_columns:
        - id
        columns:
          id: Permanent name of the problem.
          title: The problem in a few words.
          description: What is sought, and what the source tried.
          attempt: What the catalogue's own search tried.
          solved: 1 if the curve's rank is proved here. If its rank_status is analytic, the missing
            point is still unknown.
          curve_id: The curve.
          source_id: The source.
          locator: Where in the source.
      census_ranges:
        description: The ranges that were searched. Only a range with complete = 1 is a full list.
        label_column: id
        sortable_columns:
        - id
        columns:
          id: Name of the range.
          family_id: The family.
          ordered_by: index (in the Calkin-Wilf sequence), height (of the parameter), field (the simplest
            curves over each of some fields) or list (chosen parameters).
          first: The least index or height.
          last: The greatest index or height. By field or list, a number of curves.
          complete: 1 if the build found every curve of the range in the catalogue.
          heuristic: 1 if only the best candidates of a sieve were examined.
          expected: The number of curves in the range, if it was counted.
          curves: How many of its curves the catalogue holds, in whichever file.
          proved: How many of them have a proved rank, analytic ones included.
          conditional: How many have a rank under a named assumption only.
          undecided: How many have neither.
          least_rank: The rank that the search looked for. NULL if it kept every curve.
          sieve_keep: How many candidates the sieve passed on.
          unexcluded: 'In a hunt, how many candidates its descents did not prove to be below least_rank.
            As the hunt recorded it: no build rechecks this.'
          most_points: The most independent points that a hunt found on one of those.
          conductor_below: The search kept only the curves of a smaller conductor.
      rank_distribution:
        description: How many curves of each searched range have each rank.
        sortable_columns: []
        columns:
          range_id: The range.
          rank: The rank.
          proved: Curves proved to have this rank, analytic ones included.
          conditional: Curves that have this rank under a named assumption only.
          undecided: Undecided curves that have this many independent points.
      rank_parts:
        description: A curve over Q(w) that is defined over Q has the rank of that curve plus the
          rank of its twist. These are the two ranks.
        facets:
        - part
        - rank
        - rank_status
        sortable_columns: []
        columns:
          curve_id: The curve.
          part: base for the curve over Q, and twist for its twist by field_d.
          twist_d: 1 for the base, and field_d for the twist.
          root_number: The root number of the part over Q.
          rank: The rank of the part over Q, if it is proved.
          rank_lower: Its proved lower bound.
          rank_upper: Its proved upper bound.
          rank_conditional: Its rank under rank_assumption.
          rank_assumption: The conjectures that rank_conditional needs.
          rank_status: proved, analytic, conditional or open, as in curves.
          proof_basis: published or derived, as in curves.
          ainvs: JSON list of the a-invariants of a model of the part over Q.
          proved_rank: Its rank by any proof with no assumption.
      part_bounds:
        description: For a row of rank_bounds that is a sum over a curve and its twist, the bound
          on each of the two, and its method.
        facets:
        - part_method_id
        - basis
        sortable_columns: []
        columns:
          curve_id: The curve.
          method_id: The method of the sum.
          part: base for the curve over Q, and twist for its twist by field_d.
          part_method_id: The method that bounds this part.
          bound: The bound, if that method assumes nothing.
          conditional_bound: The bound, if that method has an assumption.
          basis: published or derived.
          detail: The figures behind the bound.
      selmer_groups:
        description: The Selmer groups that the descents computed, and the Cassels-Tate pairings on
          them. Nothing here needs an assumption.
        facets:
        - method_id
        - prime
        - selmer_rank
        sortable_columns: []
        columns:
          curve_id: The curve.
          part: curve for the curve itself. For one that is defined over Q, base is that curve over
            Q and twist is its twist by field_d.
          method_id: The descent.
          prime: The prime p of the descent.
          kind: full for the p-Selmer group of a curve C. isogeny for the two Selmer groups of an
            isogeny of degree p from C to C'. A rational point of order p generates its kernel. Where
            ainvs is given, that point is (0, 0).
          ainvs: NULL if C is the curve or part itself. Otherwise C is this isogenous curve.
          dimension: The dimension over F_p of the Selmer group that holds the classes of the points
            of C, torsion included.
          dual_dimension: The same for C'. NULL for a full descent.
          selmer_rank: The dimensions less the share of torsion. It bounds the rank.
          pairings: 'JSON list of lower bounds on the ranks of the pairings. Those left out are 0.
            For a full descent: the Cassels pairing, then the next. For an isogeny: the first pairing
            on each group, the pairing between their kernels, which counts twice, and the third pairing
            on each.'
          bound: selmer_rank less the ranks of the pairings.
          basis: published or derived, as in rank_bounds.
      proved_sha:
        description: What selmer_groups and the bounds on the rank prove about Sha[p], the elements
          of order dividing p in the Tate-Shafarevich group. Nothing is assumed, not even its finiteness.
        facets:
        - prime
        - dimension
        - isogenous_lower
        sortable_columns: []
        columns:
          curve_id: The curve.
          part: curve for the curve itself. For one that is defined over Q, base is that curve over
            Q and twist is its twist by field_d.
          prime: The prime p.
          dimension: The dimension of Sha[p] over F_p, if it is proved.
          dimension_lower: Its proved lower bound.
          dimension_upper: Its proved upper bound.
          isogenous_lower: Some other curve of the isogeny class has at least this one.
          basis: derived if a figure in this row needs a derived formula, else published.
      failed_checks:
        description: Self-checks that failed while a rank was bounded. No bound was taken from such
          a computation.
        sortable_columns: []
        columns:
          curve_id: The curve.
          position: Counts from 1.
          method_id: The method.
          message: The check that failed.
      outside_tables:
        description: Other people's tables of curves with our torsion groups. The catalogue contains
          a table if contained = listed.
        label_column: id
        sortable_columns:
        - id
        columns:
          id: Short name of the table.
          title: The table in a few words.
          scope: Which of its curves are compared, and whether that list is complete.
          source_id: The source.
          listed: How many such curves it lists.
          contained: How many of them the build found in the catalogue.
      outside_curves:
        description: The curves of the outside tables, with their labels. Each build finds them by
          their equations, and checks the conductor, the torsion and the rank.
        facets:
        - table_id
        sortable_columns: []
        columns:
          table_id: The outside table.
          position: Counts from 1.
          curve_id: The curve. NULL if the catalogue lacks it.
          cremona_label: Its label in Cremona's tables.
          lmfdb_label: Its label in the LMFDB.
          conjugate: 1 if the label names the Galois conjugate of curves.ainvs.
          stated_rank: The rank that the outside table states.
      l_values:
        description: L(1) or L'(1) of a curve over Q, with a proved bound on its error. If the value
          exceeds its error, the rank equals derivative, by Gross, Zagier and Kolyvagin.
        facets:
        - part
        - derivative
        sortable_columns: []
        columns:
          curve_id: The curve.
          part: curve for the curve itself. For one that is defined over Q, base is that curve over
            Q and twist is its twist by field_d.
          derivative: 0 for L(1), with root number +1. 1 for L'(1), with root number -1.
          value: The value, rounded to suit its error.
          error: The true value differs from value by at most this. Nothing is assumed.
      torsion_fields:
        description: Whether an elliptic curve over Q(sqrt(d)) can have torsion Z/14, and Z/16, for
          each squarefree d with |d| < 10000. Both yes and no are proved here, with no assumption.
        facets:
        - group_order
        - occurs
        - decided_by
        sortable_columns: []
        columns:
          d: The field is Q(sqrt(d)).
          group_order: 14 or 16.
          occurs: yes, no or unknown.
          decided_by: 'For yes: point (of the modular curve), or l-value (Gamma_0 has rank 1, but
            no generator is known). For no: descent, or l-value.'
          reason: The same in a sentence.
          example_id: A stored curve of least conductor norm.
          gamma0_rank_lower: 'Z/14: the rank of Gamma_0 is at least this.'
          gamma0_rank_upper: 'Z/14: the rank of Gamma_0 is at most this.'
          modular_points: JSON list of points of the modular curve, each with the family and parameter
            of its curve. For Z/14 they are independent points of Gamma_0, and also have u and z.
          gamma0_basis: 'Z/14: 1 if those points and the torsion are proved to generate Gamma_0 over
            the field, so that every curve comes from them.'
      about:
        description: 'Facts about this build: schema_version, data_version, year (in which that version
          was numbered), content_hash (SHA-256 of the rows of all other tables), pari_version and
          least_sqlite_version.'
        sortable_columns:
        - key
        columns:
          key: The fact's name.
          value: Its value.
      records:
        description: For each torsion group, the best published rank beside the best proved here.
        sortable_columns:
        - torsion_order
        - torsion
        - field
        - published_rank
        - finders
        - source_id
        - proved_rank
        - curve_count
        - curve_id
        columns:
          torsion_order: The order of the cyclic torsion group.
          torsion: The torsion group.
          field: Q, or quadratic.
          published_rank: The best published rank.
          finders: Who is credited with it.
          source_id: The source.
          proved_rank: The most independent points that are certified here on one curve.
          curve_count: How many curves here have that many.
          curve_id: The one among them of least conductor norm.
      curve_list:
        description: The short columns of curves, for browsing and sorting.
        facets:
        - torsion
        - family_id
        - rank
        - rank_status
        - proof_basis
        - collection
        sortable_columns:
        - id
        - torsion
        - family_id
        - field_d
        - rank
        - rank_lower
        - rank_upper
        - rank_conditional
        - rank_status
        - proof_basis
        - log_conductor_norm
        - parameter_height
        - root_number
        - regulator
        - analytic_sha
        - szpiro_ratio
        - faltings_height
        - lmfdb_label
        - collection
        columns:
          id: 'Permanent name: the torsion and the canonical parameter, with m for minus.'
          torsion: The torsion group over the field, such as Z/10.
          family_id: The family of the canonical parameter.
          parameter: 'The canonical parameter, which is rational. The ID spells it, except in the
            family z14-s: there this is s, and the ID spells an irrational u.'
          field_d: The field is Q(w) with w^2 = field_d, squarefree; 1 for Q.
          rank: 'The rank, if it is proved: NULL unless the two bounds meet.'
          rank_lower: 'Proved lower bound: the number of certified independent points.'
          rank_upper: Proved upper bound, with no assumption. NULL if no method finished.
          rank_conditional: The rank under rank_assumption, where it is not proved but follows from
            one.
          rank_status: proved, with all generators listed; analytic, which is proved by an L-value
            with a generator missing; conditional; or open.
          proof_basis: published if a bound that proves the rank uses only published formulas, otherwise
            derived. NULL unless there is a proved_rank.
          conductor_norm: The norm of the conductor.
          log_conductor_norm: Logarithm to base 10 of conductor_norm, to 6 decimals, for sorting and
            filtering.
          parameter_height: The larger of |numerator| and denominator of parameter, if below 2^53.
          root_number: The global root number over the field, +1 or -1.
          regulator: Determinant of the height pairing of the listed generators, with absolute heights,
            to 12 significant digits; 1 if there are none.
          analytic_sha: The order of the Tate-Shafarevich group that the BSD formula predicts from
            l_value. Numerical, not proved. NULL unless the generators are a basis.
          szpiro_ratio: The logarithm of the norm of the minimal discriminant, divided by that of
            the conductor, to 12 significant digits. NULL for conductor 1.
          faltings_height: 'Over Q, -1/2 times the logarithm of the area of the period lattice of
            a minimal model: -0.308010 for 11a1. Over Q(w), the Faltings height over that field, divided
            by the degree 2. To 12 significant digits.'
          lmfdb_label: The label in the LMFDB. That of the Galois conjugate is in outside_curves.
          collection: 'Why the curve is here: paper, record (a published record beyond the paper),
            table (listed in a published table, and no record), census, hunt (picked by a heuristic
            sieve) or user.'
    queries:
      records_by_torsion:
        title: Best known ranks by torsion group
        description: The curves with the most certified independent points for each torsion group,
          beside the best published rank.
        sql: |-
          select r.torsion, c.id as curve_id, c.field_d, c.rank_lower, c.rank_upper, r.published_rank,
            c.finder, c.log_conductor_norm
          from records as r
          cross join curves as c on c.torsion_order = r.torsion_order and c.rank_lower = r.proved_rank
            and c.torsion = r.torsion and (c.field_d = 1) = (r.field = 'Q')
          order by r.torsion_order, c.log_conductor_norm nulls last, c.id
      errata:
        title: Errata
        description: What a source prints wrongly, beside the correction and the check that failed.
        sql: |-
          select c.id as claim_id, c.source_id, c.locator, c.curve_id, e.printed, e.corrected,
            c.computed as failed_check, e.note,
            (select checked_text from sources where id = c.source_id) as checked_text
          from corrections as e join claims as c on c.id = e.claim_id
          order by c.source_id, c.id
      open_claims:
        title: Open claims
        description: Statements that agree with everything computed here, but are not proved here.
        sql: |-
          select id as claim_id, statement, stated, computed, curve_id, source_id, locator
          from claims
          where verdict = 'open'
          order by source_id, id
      curves_over_field:
        title: Curves over a given field
        description: The curves over Q(sqrt(d)). Give a squarefree d, such as 430 or -2759, or 1 for
          Q.
        sql: |-
          select id as curve_id, torsion, field_d, rank_lower, rank_upper, rank_status, collection,
            conductor_norm, ainvs, proved_rank
          from curves
          where field_d = trim(replace(:d, '−', '-'))
          order by rank_lower desc, log_conductor_norm nulls last, id
      paper_curves:
        title: The curves of the paper
        description: Every curve that the paper names.
        sql: |-
          select id as curve_id, torsion, field_d, rank_lower, rank_upper, rank_status, rank_conditional,
            rank_assumption, finder, log_conductor_norm, family_id, parameter, proof_basis, proved_rank
          from curves
          where collection = 'paper'
          order by +torsion_order, rank_lower desc, log_conductor_norm nulls last, id
      z10_rank3:
        title: 'Z/10: rank at least 3 in the paper''s range'
        description: The curves of rank at least 3 among the first 22,000 Calkin-Wilf fractions u.
          The paper counts these curves but does not print them. rank_lower is the number of certified
          generators, and proved_rank the rank if it is proved. A curve that reaches the rank only
          under an assumption names it.
        sql: |-
          select c.id as curve_id, p.calkin_wilf_index, p.value as u,
            c.rank_lower, c.rank_upper, c.rank_status, c.rank_conditional, c.rank_assumption, c.ainvs,
            (select json_group_array(json_array(x, y))
              from (select x, y from points where curve_id = c.id and kind = 'generator' order by position)
            ) as generators,
            c.proof_basis, c.proved_rank
          from parameters as p join curves as c on c.id = p.curve_id
          where p.family_id = 'z10' and p.calkin_wilf_index <= 22000
            and coalesce(c.proved_rank, c.rank_conditional, c.rank_lower) >= 3
          order by p.calkin_wilf_index
      z12_rank2:
        title: 'Z/12: rank at least 2 in the paper''s range'
        description: The curves of rank at least 2 among the first 3,441 Calkin-Wilf fractions t.
          The paper counts these curves but does not print them. rank_lower is the number of certified
          generators, and proved_rank the rank if it is proved. A curve that reaches the rank only
          under an assumption names it.
        sql: |-
          select c.id as curve_id, p.calkin_wilf_index, p.value as t,
            c.rank_lower, c.rank_upper, c.rank_status, c.rank_conditional, c.rank_assumption, c.ainvs,
            (select json_group_array(json_array(x, y))
              from (select x, y from points where curve_id = c.id and kind = 'generator' order by position)
            ) as generators,
            c.proof_basis, c.proved_rank
          from parameters as p join curves as c on c.id = p.curve_id
          where p.family_id = 'z12' and p.calkin_wilf_index <= 3441
            and coalesce(c.proved_rank, c.rank_conditional, c.rank_lower) >= 2
          order by p.calkin_wilf_index
      proofs_by_method:
        title: What the proved ranks rest on
        description: How many ranks have each method as their simplest proof, by torsion and proof
          basis.
        sql: |-
          select torsion, proof_basis, proof_method_id, count(*) as curves
          from curves
          where proved_rank is not null
          group by 1, 2, 3
          order by min(torsion_order), 1, 2 desc, 4 desc, 3
      largest_sha:
        title: The largest proved parts of Sha
        description: The curves for which Sha[p] is proved not to be trivial, largest dimension first.
          For a curve over a quadratic field, part says whether this is over Q, for it or for its
          twist.
        sql: |-
          select s.curve_id, s.part, s.prime, s.dimension_lower, s.dimension_upper, s.basis,
            c.rank_lower, c.rank_upper, c.conductor_norm, c.analytic_sha, c.proved_rank
          from proved_sha as s cross join curves as c on c.id = s.curve_id
          where s.dimension_lower > 0
          order by s.dimension_lower desc, s.prime desc, c.conductor_digits, c.conductor_norm, c.id
