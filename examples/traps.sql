-- Which control fields trap EL1's accesses to EL2, and how many accessors does each trap?
-- armdb sql - < examples/traps.sql
-- Add a profile, such as --cpu neoverse-n2.txt, to keep the rules that can apply on one processor.
SELECT c.register || '.' || c.field AS control,
       count(DISTINCT c.instruction || ' ' || c.accessor) AS accessors,
       min(c.instruction || ' ' || c.accessor) AS example
FROM v_access_controls c
JOIN v_access_rules r USING (instruction, accessor, el, priority)
WHERE c.el = 1 AND c.outcome = 'trap' AND c.target_el = 2
  AND c.via IS NULL AND c.register LIKE '%EL2'
  AND holds(r.condition) IS NOT 0
GROUP BY control
ORDER BY accessors DESC, control;
