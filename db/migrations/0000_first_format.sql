CREATE TABLE `access_rules` (
	`id` integer PRIMARY KEY NOT NULL,
	`accessor_id` integer NOT NULL,
	`el` integer NOT NULL,
	`priority` integer NOT NULL,
	`condition` text,
	`condition_id` integer,
	`outcome` text NOT NULL,
	`target_el` integer,
	`ec` integer,
	`target` text,
	`action` text,
	FOREIGN KEY (`accessor_id`) REFERENCES `accessors`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`condition_id`) REFERENCES `conditions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `access_rules_accessor` ON `access_rules` (`accessor_id`);--> statement-breakpoint
CREATE INDEX `access_rules_condition` ON `access_rules` (`condition_id`);--> statement-breakpoint
CREATE TABLE `accessor_operands` (
	`id` integer PRIMARY KEY NOT NULL,
	`template_id` integer NOT NULL,
	`name` text NOT NULL,
	`value` text NOT NULL,
	FOREIGN KEY (`template_id`) REFERENCES `accessor_templates`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `accessor_operands_template` ON `accessor_operands` (`template_id`);--> statement-breakpoint
CREATE TABLE `accessor_templates` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`instruction` text NOT NULL,
	`name` text NOT NULL,
	`array_variable` text,
	`array_from` integer,
	`array_to` integer,
	`syntax` text,
	`condition` text,
	`pseudocode` text,
	`dialect` text,
	`incomplete` text,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `accessor_templates_register` ON `accessor_templates` (`register_id`);--> statement-breakpoint
CREATE TABLE `accessors` (
	`id` integer PRIMARY KEY NOT NULL,
	`template_id` integer NOT NULL,
	`instruction` text NOT NULL,
	`name` text NOT NULL,
	`key` text NOT NULL,
	`array_index` integer,
	`op0` integer,
	`op1` integer,
	`crn` integer,
	`crm` integer,
	`op2` integer,
	`coproc` integer,
	`pattern` text,
	`is_primary` integer NOT NULL,
	FOREIGN KEY (`template_id`) REFERENCES `accessor_templates`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `accessors_key` ON `accessors` (`key`);--> statement-breakpoint
CREATE INDEX `accessors_name` ON `accessors` (`name`);--> statement-breakpoint
CREATE INDEX `accessors_template` ON `accessors` (`template_id`);--> statement-breakpoint
CREATE INDEX `accessors_encoding` ON `accessors` (`op0`,`op1`,`crn`,`crm`,`op2`);--> statement-breakpoint
CREATE INDEX `accessors_pattern` ON `accessors` (`pattern`);--> statement-breakpoint
CREATE TABLE `condition_terms` (
	`condition_id` integer NOT NULL,
	`kind` text NOT NULL,
	`name` text NOT NULL,
	`field` text,
	`via` text,
	FOREIGN KEY (`condition_id`) REFERENCES `conditions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `condition_terms_name` ON `condition_terms` (`name`,`field`);--> statement-breakpoint
CREATE INDEX `condition_terms_condition` ON `condition_terms` (`condition_id`);--> statement-breakpoint
CREATE TABLE `conditions` (
	`id` integer PRIMARY KEY NOT NULL,
	`text` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `conditions_text` ON `conditions` (`text`);--> statement-breakpoint
CREATE TABLE `declaration_terms` (
	`declaration_id` integer NOT NULL,
	`kind` text NOT NULL,
	`name` text NOT NULL,
	`field` text,
	FOREIGN KEY (`declaration_id`) REFERENCES `declarations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `declaration_terms_name` ON `declaration_terms` (`name`,`field`);--> statement-breakpoint
CREATE INDEX `declaration_terms_declaration` ON `declaration_terms` (`declaration_id`);--> statement-breakpoint
CREATE TABLE `declarations` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`kind` text NOT NULL,
	`section` text,
	`text` text NOT NULL,
	`dialect` text NOT NULL,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `declarations_name` ON `declarations` (`name`);--> statement-breakpoint
CREATE TABLE `diagnostics` (
	`id` integer PRIMARY KEY NOT NULL,
	`severity` text NOT NULL,
	`source` text NOT NULL,
	`subject` text NOT NULL,
	`message` text NOT NULL,
	`original` text
);
--> statement-breakpoint
CREATE INDEX `diagnostics_subject` ON `diagnostics` (`subject`);--> statement-breakpoint
CREATE TABLE `feature_constraints` (
	`id` integer PRIMARY KEY NOT NULL,
	`feature_id` integer,
	`condition` text NOT NULL,
	FOREIGN KEY (`feature_id`) REFERENCES `features`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `feature_constraints_feature` ON `feature_constraints` (`feature_id`);--> statement-breakpoint
CREATE INDEX `feature_constraints_condition` ON `feature_constraints` (`condition`);--> statement-breakpoint
CREATE TABLE `features` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`kind` text NOT NULL,
	`description` text,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `features_name` ON `features` (`name`);--> statement-breakpoint
CREATE TABLE `names` (
	`key` text NOT NULL,
	`kind` text NOT NULL,
	`object_id` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `names_key` ON `names` (`key`,`kind`,`object_id`);--> statement-breakpoint
CREATE TABLE `sources` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`format` text NOT NULL,
	`release` text,
	`licence` text
);
--> statement-breakpoint
CREATE TABLE `errata` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`document` text NOT NULL,
	`issue` text,
	`category` text NOT NULL,
	`title` text,
	`text` text,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `errata_name` ON `errata` (`name`);--> statement-breakpoint
CREATE TABLE `erratum_changes` (
	`erratum_id` integer NOT NULL,
	`action` text NOT NULL,
	`section` text,
	`old_text` text,
	`new_text` text,
	FOREIGN KEY (`erratum_id`) REFERENCES `errata`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `erratum_changes_erratum` ON `erratum_changes` (`erratum_id`);--> statement-breakpoint
CREATE TABLE `erratum_links` (
	`erratum_id` integer NOT NULL,
	`kind` text NOT NULL,
	`subject` text NOT NULL,
	`role` text NOT NULL,
	`state` text,
	`page` text,
	FOREIGN KEY (`erratum_id`) REFERENCES `errata`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `erratum_links_erratum` ON `erratum_links` (`erratum_id`);--> statement-breakpoint
CREATE INDEX `erratum_links_subject` ON `erratum_links` (`subject`);--> statement-breakpoint
CREATE TABLE `erratum_sections` (
	`erratum_id` integer NOT NULL,
	`number` text NOT NULL,
	`title` text,
	FOREIGN KEY (`erratum_id`) REFERENCES `errata`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `erratum_sections_erratum` ON `erratum_sections` (`erratum_id`);--> statement-breakpoint
CREATE TABLE `encoding_fields` (
	`id` integer PRIMARY KEY NOT NULL,
	`encoding_id` integer NOT NULL,
	`name` text NOT NULL,
	`msb` integer NOT NULL,
	`lsb` integer NOT NULL,
	FOREIGN KEY (`encoding_id`) REFERENCES `encodings`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `encoding_fields_encoding` ON `encoding_fields` (`encoding_id`);--> statement-breakpoint
CREATE TABLE `encodings` (
	`id` integer PRIMARY KEY NOT NULL,
	`instruction_id` integer NOT NULL,
	`class_id` integer NOT NULL,
	`name` text NOT NULL,
	`label` text,
	`mnemonic` text NOT NULL,
	`isa` text NOT NULL,
	`is_alias` integer NOT NULL,
	`width` integer NOT NULL,
	`mask` integer NOT NULL,
	`value` integer NOT NULL,
	`should_be_mask` integer NOT NULL,
	`should_be_value` integer NOT NULL,
	`field_constraint` text,
	`stated` text,
	`condition` text,
	`undefined_when` text,
	`template` text NOT NULL,
	`alias_of` text,
	`equivalent` text,
	`preferred` text,
	`unverified` integer NOT NULL,
	FOREIGN KEY (`instruction_id`) REFERENCES `instructions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`class_id`) REFERENCES `instruction_classes`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `encodings_name` ON `encodings` (`name`);--> statement-breakpoint
CREATE INDEX `encodings_mnemonic` ON `encodings` (`mnemonic`);--> statement-breakpoint
CREATE INDEX `encodings_instruction` ON `encodings` (`instruction_id`);--> statement-breakpoint
CREATE INDEX `encodings_condition` ON `encodings` (`condition`);--> statement-breakpoint
CREATE INDEX `encodings_alias` ON `encodings` (`alias_of`);--> statement-breakpoint
CREATE INDEX `encodings_bits` ON `encodings` (`isa`,`is_alias`,`mask`,`value`);--> statement-breakpoint
CREATE TABLE `instruction_classes` (
	`id` integer PRIMARY KEY NOT NULL,
	`instruction_id` integer NOT NULL,
	`name` text,
	`isa` text NOT NULL,
	`stated` text,
	`decode` text,
	FOREIGN KEY (`instruction_id`) REFERENCES `instructions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `instruction_classes_instruction` ON `instruction_classes` (`instruction_id`);--> statement-breakpoint
CREATE TABLE `instruction_notes` (
	`id` integer PRIMARY KEY NOT NULL,
	`instruction_id` integer NOT NULL,
	`kind` text NOT NULL,
	`topic` text NOT NULL,
	`text` text NOT NULL,
	FOREIGN KEY (`instruction_id`) REFERENCES `instructions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `instruction_notes_instruction` ON `instruction_notes` (`instruction_id`);--> statement-breakpoint
CREATE TABLE `instruction_terms` (
	`instruction_id` integer NOT NULL,
	`kind` text NOT NULL,
	`name` text NOT NULL,
	`field` text,
	FOREIGN KEY (`instruction_id`) REFERENCES `instructions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `instruction_terms_name` ON `instruction_terms` (`name`,`field`);--> statement-breakpoint
CREATE INDEX `instruction_terms_instruction` ON `instruction_terms` (`instruction_id`);--> statement-breakpoint
CREATE TABLE `instructions` (
	`id` integer PRIMARY KEY NOT NULL,
	`page` text NOT NULL,
	`name` text NOT NULL,
	`state` text NOT NULL,
	`alias_of` text,
	`brief` text,
	`description` text,
	`dit` integer NOT NULL,
	`dit_condition` text,
	`movprfx` text,
	`postdecode` text,
	`execute` text,
	`dialect` text NOT NULL,
	`incomplete` text,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `instructions_page` ON `instructions` (`page`);--> statement-breakpoint
CREATE INDEX `instructions_name` ON `instructions` (`name`);--> statement-breakpoint
CREATE TABLE `operand_values` (
	`id` integer PRIMARY KEY NOT NULL,
	`operand_id` integer NOT NULL,
	`bits` text NOT NULL,
	`text` text,
	`expression` text,
	`reserved` integer NOT NULL,
	`condition` text,
	FOREIGN KEY (`operand_id`) REFERENCES `operands`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `operand_values_operand` ON `operand_values` (`operand_id`);--> statement-breakpoint
CREATE TABLE `operands` (
	`id` integer PRIMARY KEY NOT NULL,
	`encoding_id` integer NOT NULL,
	`symbol` text NOT NULL,
	`kind` text NOT NULL,
	`expression` text,
	`prefix` text,
	`register31` text,
	`width` integer,
	`minimum` integer,
	`maximum` integer,
	`default_text` text,
	`condition` text,
	`description` text,
	FOREIGN KEY (`encoding_id`) REFERENCES `encodings`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `operands_encoding` ON `operands` (`encoding_id`);--> statement-breakpoint
CREATE TABLE `address_access` (
	`id` integer PRIMARY KEY NOT NULL,
	`address_id` integer NOT NULL,
	`type` text NOT NULL,
	`condition` text,
	FOREIGN KEY (`address_id`) REFERENCES `addresses`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `address_access_address` ON `address_access` (`address_id`);--> statement-breakpoint
CREATE TABLE `addresses` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`component` text,
	`frame` text,
	`offset` text NOT NULL,
	`instance` text,
	`bits` text,
	`condition` text,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `addresses_register` ON `addresses` (`register_id`);--> statement-breakpoint
CREATE TABLE `block_members` (
	`id` integer PRIMARY KEY NOT NULL,
	`block_id` integer NOT NULL,
	`register` text NOT NULL,
	`offset` text NOT NULL,
	`bits` text,
	`condition` text,
	FOREIGN KEY (`block_id`) REFERENCES `blocks`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `block_members_block` ON `block_members` (`block_id`);--> statement-breakpoint
CREATE TABLE `blocks` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`size` text,
	`description` text,
	`default_access` text,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `field_access` (
	`id` integer PRIMARY KEY NOT NULL,
	`field_id` integer NOT NULL,
	`type` text NOT NULL,
	`condition` text,
	FOREIGN KEY (`field_id`) REFERENCES `fields`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `field_access_field` ON `field_access` (`field_id`);--> statement-breakpoint
CREATE TABLE `field_ranges` (
	`field_id` integer NOT NULL,
	`position` integer NOT NULL,
	`msb` integer NOT NULL,
	`lsb` integer NOT NULL,
	FOREIGN KEY (`field_id`) REFERENCES `fields`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `field_ranges_field` ON `field_ranges` (`field_id`);--> statement-breakpoint
CREATE TABLE `field_values` (
	`id` integer PRIMARY KEY NOT NULL,
	`field_id` integer NOT NULL,
	`value` text NOT NULL,
	`meaning` text NOT NULL,
	`condition` text,
	FOREIGN KEY (`field_id`) REFERENCES `fields`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `field_values_field` ON `field_values` (`field_id`);--> statement-breakpoint
CREATE INDEX `field_values_condition` ON `field_values` (`condition`);--> statement-breakpoint
CREATE TABLE `fields` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`layout_id` integer NOT NULL,
	`name` text,
	`reserved` text,
	`bits` text NOT NULL,
	`element_of` text,
	`title` text,
	`description` text,
	`open_values` integer NOT NULL,
	`stated` text,
	`condition` text,
	`full_condition` text,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`layout_id`) REFERENCES `layouts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `fields_register` ON `fields` (`register_id`);--> statement-breakpoint
CREATE INDEX `fields_layout` ON `fields` (`layout_id`);--> statement-breakpoint
CREATE INDEX `fields_name` ON `fields` (`name`);--> statement-breakpoint
CREATE INDEX `fields_condition` ON `fields` (`condition`);--> statement-breakpoint
CREATE TABLE `layouts` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`parent_field_id` integer,
	`label` text NOT NULL,
	`name` text,
	`width` integer NOT NULL,
	`description` text,
	`stated` text,
	`condition` text,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`parent_field_id`) REFERENCES `fields`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `layouts_register` ON `layouts` (`register_id`);--> statement-breakpoint
CREATE INDEX `layouts_condition` ON `layouts` (`condition`);--> statement-breakpoint
CREATE TABLE `mappings` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`to_register` text NOT NULL,
	`to_state` text NOT NULL,
	`type` text NOT NULL,
	`bits` text,
	`to_bits` text,
	`security` text,
	`condition` text,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `mappings_register` ON `mappings` (`register_id`);--> statement-breakpoint
CREATE TABLE `register_notes` (
	`id` integer PRIMARY KEY NOT NULL,
	`register_id` integer NOT NULL,
	`topic` text NOT NULL,
	`text` text NOT NULL,
	FOREIGN KEY (`register_id`) REFERENCES `registers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `register_notes_register` ON `register_notes` (`register_id`);--> statement-breakpoint
CREATE TABLE `registers` (
	`id` integer PRIMARY KEY NOT NULL,
	`name` text NOT NULL,
	`state` text NOT NULL,
	`kind` text NOT NULL,
	`width` integer,
	`long_name` text,
	`purpose` text,
	`condition` text,
	`otherwise` text,
	`array_variable` text,
	`array_from` integer,
	`array_to` integer,
	`block` text,
	`incomplete` text,
	`source_id` integer NOT NULL,
	`file` text,
	FOREIGN KEY (`source_id`) REFERENCES `sources`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `registers_name` ON `registers` (`name`,`state`);--> statement-breakpoint
CREATE INDEX `registers_condition` ON `registers` (`condition`);--> statement-breakpoint
CREATE TABLE `resets` (
	`id` integer PRIMARY KEY NOT NULL,
	`field_id` integer NOT NULL,
	`type` text NOT NULL,
	`kind` text NOT NULL,
	`value` text,
	`stated` text,
	`condition` text,
	FOREIGN KEY (`field_id`) REFERENCES `fields`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `resets_field` ON `resets` (`field_id`);--> statement-breakpoint
CREATE VIEW `v_diagnostics` AS SELECT severity, source, subject, message, original FROM diagnostics;--> statement-breakpoint
CREATE VIEW `v_feature_ids` AS SELECT f.name AS feature, t.name AS register, t.field, c.text AS condition
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id JOIN feature_constraints x ON x.condition = c.text JOIN features f ON f.id = x.feature_id
WHERE t.kind = 'field';--> statement-breakpoint
CREATE VIEW `v_feature_uses` AS SELECT t.name AS feature, 'register' AS kind, x.name AS subject, c.text AS detail, t.via
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id, registers x
WHERE t.kind = 'feature' AND x.condition = c.text
UNION ALL
SELECT t.name AS feature, 'layout' AS kind, r.name || ': ' || x.label AS subject, c.text AS detail, t.via
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id, layouts x JOIN registers r ON r.id = x.register_id
WHERE t.kind = 'feature' AND x.condition = c.text
UNION ALL
SELECT t.name AS feature, 'field' AS kind, r.name || '.' || x.name AS subject, c.text AS detail, t.via
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id, fields x JOIN registers r ON r.id = x.register_id AND x.name IS NOT NULL
WHERE t.kind = 'feature' AND x.condition = c.text
UNION ALL
SELECT t.name AS feature, 'value' AS kind, r.name || '.' || f.name || ' = ' || x.value AS subject, c.text AS detail, t.via
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id, field_values x JOIN fields f ON f.id = x.field_id AND f.name IS NOT NULL JOIN registers r ON r.id = f.register_id
WHERE t.kind = 'feature' AND x.condition = c.text
UNION ALL
SELECT t.name AS feature, 'encoding' AS kind, x.name AS subject, c.text AS detail, t.via
FROM condition_terms t JOIN conditions c ON c.id = t.condition_id, encodings x
WHERE t.kind = 'feature' AND x.condition = c.text
UNION ALL
SELECT t.name, 'access', a.instruction || ' ' || a.name, 'EL' || u.el || ': ' || u.outcome || ' if ' || u.condition, t.via
FROM condition_terms t JOIN access_rules u ON u.condition_id = t.condition_id JOIN accessors a ON a.id = u.accessor_id
WHERE t.kind = 'feature'
UNION ALL
SELECT t.name, 'instruction', i.name, i.page, NULL
FROM instruction_terms t JOIN instructions i ON i.id = t.instruction_id
WHERE t.kind = 'feature'
UNION ALL
SELECT t.name, 'function', d.name, d.section, NULL
FROM declaration_terms t JOIN declarations d ON d.id = t.declaration_id
WHERE t.kind = 'feature';--> statement-breakpoint
CREATE VIEW `v_errata` AS SELECT e.name AS id, e.category, e.issue, e.document, e.title,
  (SELECT group_concat(number, ', ') FROM erratum_sections WHERE erratum_id = e.id) AS sections, e.text
FROM errata e;--> statement-breakpoint
CREATE VIEW `v_erratum_changes` AS SELECT e.name AS id, c.action, c.section, c.old_text, c.new_text, e.issue
FROM erratum_changes c JOIN errata e ON e.id = c.erratum_id;--> statement-breakpoint
CREATE VIEW `v_erratum_links` AS SELECT e.name AS id, l.kind, l.subject, l.role, l.state, l.page, e.issue
FROM erratum_links l JOIN errata e ON e.id = l.erratum_id;--> statement-breakpoint
CREATE VIEW `v_encoding_fields` AS SELECT e.name AS encoding, f.name AS field, f.msb, f.lsb
FROM encoding_fields f JOIN encodings e ON e.id = f.encoding_id;--> statement-breakpoint
CREATE VIEW `v_encodings` AS SELECT e.name AS encoding, i.name AS instruction, e.mnemonic, e.isa, e.is_alias, e.mask, e.value, e.template,
  e.condition, i.page, e.width, e.should_be_mask, e.should_be_value, e.field_constraint, e.undefined_when, e.alias_of,
  e.preferred, e.unverified, e.id
FROM encodings e JOIN instructions i ON i.id = e.instruction_id;--> statement-breakpoint
CREATE VIEW `v_instructions` AS SELECT i.name AS instruction, i.page, i.state, i.alias_of IS NOT NULL AS is_alias, i.brief, i.dit, i.dit_condition,
  i.movprfx, i.incomplete, s.name AS source, s.release, i.file, i.id
FROM instructions i JOIN sources s ON s.id = i.source_id;--> statement-breakpoint
CREATE VIEW `v_pseudocode_uses` AS SELECT d.name AS user, d.kind AS user_kind, t.kind, t.name, t.field
FROM declaration_terms t JOIN declarations d ON d.id = t.declaration_id
UNION ALL
SELECT i.page, 'instruction', t.kind, t.name, t.field
FROM instruction_terms t JOIN instructions i ON i.id = t.instruction_id;--> statement-breakpoint
CREATE VIEW `v_operand_values` AS SELECT e.name AS encoding, o.symbol, o.expression AS selector, v.bits, v.text, v.expression, v.reserved, v.condition,
  v.id
FROM operand_values v JOIN operands o ON o.id = v.operand_id JOIN encodings e ON e.id = o.encoding_id;--> statement-breakpoint
CREATE VIEW `v_operands` AS SELECT e.name AS encoding, o.symbol, o.kind, o.expression, o.prefix, o.register31, o.width, o.minimum, o.maximum,
  o.default_text, o.condition, o.description
FROM operands o JOIN encodings e ON e.id = o.encoding_id;--> statement-breakpoint
CREATE VIEW `v_access_controls` AS SELECT t.name AS register, t.field, t.via, a.name AS accessor, a.instruction, u.el, u.priority, u.condition, u.outcome, u.target_el, u.ec, u.id AS rule_id
FROM access_rules u JOIN accessors a ON a.id = u.accessor_id JOIN condition_terms t ON t.condition_id = u.condition_id
WHERE t.kind = 'field';--> statement-breakpoint
CREATE VIEW `v_access_rules` AS SELECT a.name AS accessor, a.instruction, u.el, u.priority, u.condition, u.outcome, u.target_el, u.ec, u.target, u.action, u.id
FROM access_rules u JOIN accessors a ON a.id = u.accessor_id;--> statement-breakpoint
CREATE VIEW `v_accessors` AS SELECT a.name, a.instruction, r.name AS register, a.op0, a.op1, a.crn, a.crm, a.op2, a.coproc, r.state, t.condition, a.is_primary
FROM accessors a JOIN accessor_templates t ON t.id = a.template_id JOIN registers r ON r.id = t.register_id;--> statement-breakpoint
CREATE VIEW `v_field_values` AS SELECT r.name AS register, r.state, l.label AS layout, f.name AS field, v.value, v.meaning, v.condition
FROM fields f JOIN registers r ON r.id = f.register_id JOIN layouts l ON l.id = f.layout_id JOIN field_values v ON v.field_id = f.id
WHERE f.name IS NOT NULL;--> statement-breakpoint
CREATE VIEW `v_fields` AS SELECT r.name AS register, r.state, l.label AS layout, f.name AS field, b.msb, b.lsb, f.condition,
  l.condition AS layout_condition, f.full_condition, (SELECT name FROM fields WHERE id = l.parent_field_id) AS parent,
  f.bits, f.description, f.id
FROM fields f JOIN registers r ON r.id = f.register_id JOIN layouts l ON l.id = f.layout_id JOIN field_ranges b ON b.field_id = f.id
WHERE f.name IS NOT NULL;--> statement-breakpoint
CREATE VIEW `v_registers` AS SELECT r.name, r.state, r.width, r.long_name, r.condition, r.kind, r.purpose, r.array_from, r.array_to, r.block,
  s.name AS source, s.release, r.file, r.id
FROM registers r JOIN sources s ON s.id = r.source_id;--> statement-breakpoint
CREATE VIEW `v_reserved` AS SELECT r.name AS register, r.state, l.label AS layout, f.reserved AS kind, b.msb, b.lsb, f.condition, f.full_condition
FROM fields f JOIN registers r ON r.id = f.register_id JOIN layouts l ON l.id = f.layout_id JOIN field_ranges b ON b.field_id = f.id
WHERE f.name IS NULL;--> statement-breakpoint
CREATE VIEW `v_resets` AS SELECT r.name AS register, r.state, f.name AS field, t.type AS reset_type, t.kind, t.value, t.condition,
  l.label AS layout, f.condition AS field_condition
FROM fields f JOIN registers r ON r.id = f.register_id JOIN layouts l ON l.id = f.layout_id JOIN resets t ON t.field_id = f.id
WHERE f.name IS NOT NULL;