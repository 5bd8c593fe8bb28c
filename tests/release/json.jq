# SPDX-License-Identifier: GPL-2.0-or-later
# What the tool's JSON promises. A record is a command line with its exit status and its output.

# Of these fields the type is promised, and not the value.
def is_free: IN(
	"message", "hint", "refusal", "meaning", "summary", "details", "shape",
	"argument", "arguments", "version", "kernel", "backup", "tcp_port", "ns", "retries", "sectors",
	"sources", "tried_against"
);

# These lists may get more members, and another order.
def may_grow: IN("capabilities", "checks", "commands", "known_chips", "options", "trials");

def blank: if type == "string" then "*" elif type == "number" then 0 else . end;

# Registers hold whatever the firmware left in them. A breakpoint's data is registers too.
def promised: walk(
	if type == "object" then
		with_entries(if .key | is_free then .value |= blank else . end)
		| if .registers | type == "object" then .registers |= map_values(blank) else . end
		| if .event == "breakpoint" then .data |= blank else . end
	else . end
);

# From the transcript of play_scenes.
def records: foreach inputs as $text ({};
	if $text | startswith("{") then .output += [$text | fromjson | promised]
	elif $text | test("^[0-9]+$") then .status = ($text | tonumber)
	else { line: $text, status: null, output: [] } end;
	select(.status)
);

# Each way in which the input falls short of $old, which stands at $path.
def breaches($old; $path):
	. as $new
	| if type != ($old | type) then "\($path) was \($old | type), and is \(type)"
	elif type == "object" then
		($old | keys[]) as $key
		| if has($key) then .[$key] | breaches($old[$key]; "\($path).\($key)")
		else "\($path).\($key) is gone" end
	elif type == "array" and ($path | split(".")[-1] | may_grow) then
		$old[] as $member
		| select(all($new[]; [breaches($member; $path + "[]")] != []))
		| "\($path) has lost \($member | tojson)"
	elif type == "array" and length == ($old | length) then
		keys[] as $index | .[$index] | breaches($old[$index]; "\($path)[\($index)]")
	elif . != $old then "\($path) was \($old | tojson), and is \(tojson)"
	else empty end;

# These three take the array of what was played.

def broken($recorded):
	INDEX(.line) as $played
	| $recorded[] as $old
	| $played[$old.line]
	| "\($old.line): " + if . then breaches($old; "") else "is gone from json.list" end;

def unrecorded($recorded): [.[].line] - [$recorded[].line] | .[];

# The records that promise something which none does yet.
def news($recorded):
	.[] as $new
	| select(all($recorded[] | select(.line == $new.line); [breaches($new; "")] != []))
	| $new;

# Of an array of records. The keys of "registers" are no fields.
def names_of_two_types:
	[.[].output[] | del(.registers[]?) | .. | objects | to_entries[] | select(.value != null)
		| { key, type: (.value | if type == "array" then "array of " + (.[] | type) else type end) }]
	| unique | group_by(.key)[] | select(length > 1)
	| "\(.[0].key) is " + (map(.type) | join(" and "));
