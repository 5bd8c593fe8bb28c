// SPDX-License-Identifier: LGPL-2.1-or-later
/*
 * An Action Replay keeps 512 KB of backup RAM packed in its flash. That has blocks of 64 bytes, and
 * no signature. The packed form, as the unpackers of Datel's 2.02 read it:
 *
 *	the method in 5 letters, a key byte, and the length of it all as be32
 *	a byte other than the key	that byte
 *	key, 0				the key
 *	key, count, byte		RLE01: so many of that byte
 *	key, count, be16		DEF01: so many from that far back; DEF02: 64 times that far
 *
 * Older firmware may know only one method, so a change keeps the one that it finds.
 */
#include "formats/volume/saturn/action-replay.h"

#include <stdlib.h>
#include <sys/param.h>

#include "formats/bytes.h"
#include "formats/volume/saturn/backup-ram.h"

#define AT_KEY	    5
#define AT_LENGTH   6
#define HEADER_SIZE 10

#define COUNT_MAX    255
#define DISTANCE_MAX 0xffff

/* A copy takes four bytes, so only a longer one pays. */
#define COPY_MIN  5
#define HASH_BITS 16
/* So many earlier places are tried for a copy. */
#define TRIES 64

#define RESERVED_SIZE (SATURN_FIRST_BLOCK * SATURN_INTERNAL_BLOCK)

struct method {
	const char *name;
	unsigned int distance_unit; /* 0 if it has runs, and no copies */
};

static const struct method methods[] = {
	{ "RLE01", 0 },
	{ "DEF01", 1 },
	{ "DEF02", 64 },
};

struct packer {
	const struct method *method;
	const uint8_t *bytes;
	size_t size;
	/* Chains of earlier places with the same hash, each as 1 + its offset. */
	uint32_t latest[1 << HASH_BITS];
	uint32_t earlier[ACTION_REPLAY_UNPACKED_SIZE];
	/* At worst, every 256th byte is the key. */
	uint8_t packed[HEADER_SIZE + ACTION_REPLAY_UNPACKED_SIZE +
		       ACTION_REPLAY_UNPACKED_SIZE / 256];
	size_t len;
};

static const struct method *method_at(const uint8_t *bytes, size_t len, size_t offset)
{
	for (size_t i = 0; i < sizeof(methods) / sizeof(methods[0]); i++)
		if (bytes_match(bytes, len, offset, methods[i].name) && len - offset >= HEADER_SIZE)
			return &methods[i];

	return NULL;
}

bool action_replay_is_at(const struct volume_source *source, size_t offset)
{
	return method_at(source->bytes, source->len, offset);
}

static bool repeat(const struct method *method, const uint8_t *operand, size_t count, uint8_t *out,
		   size_t done)
{
	size_t distance;

	if (count > ACTION_REPLAY_UNPACKED_SIZE - done)
		return false;
	if (!method->distance_unit) {
		memset(out + done, *operand, count);
		return true;
	}

	distance = (size_t)bytes_be(operand, 2) * method->distance_unit;
	if (!distance || distance > done)
		return false;
	for (size_t i = done; i < done + count; i++)
		out[i] = out[i - distance];

	return true;
}

/* Whether @area unpacks, and to the whole size. */
static bool unpack(const uint8_t *area, size_t room, uint8_t *out)
{
	const struct method *method = method_at(area, room, 0);
	size_t at = HEADER_SIZE, done = 0, len, operand_size = 1;

	if (!method)
		return false;
	if (method->distance_unit)
		operand_size = 2;

	len = MIN(bytes_be(area + AT_LENGTH, 4), room);
	while (at < len && done < ACTION_REPLAY_UNPACKED_SIZE) {
		const uint8_t byte = area[at++];
		size_t count = 0;

		if (byte == area[AT_KEY] && at == len)
			return false;
		if (byte == area[AT_KEY])
			count = area[at++];
		if (!count) {
			out[done++] = byte;
			continue;
		}

		if (len - at < operand_size || !repeat(method, area + at, count, out, done))
			return false;
		at += operand_size;
		done += count;
	}

	return done == ACTION_REPLAY_UNPACKED_SIZE && at == bytes_be(area + AT_LENGTH, 4);
}

/*
 * The volume has a signature if the area is sound. Of a damaged one it has what could be unpacked,
 * and so the saves before the damage.
 */
static int unpack_volume(const uint8_t *area, size_t room, struct volume *volume)
{
	uint8_t reserved[RESERVED_SIZE];
	const int err = volume_init(volume, &volume_saturn, ACTION_REPLAY_UNPACKED_SIZE,
				    SATURN_INTERNAL_BLOCK);

	if (err)
		return err;

	memcpy(reserved, volume->bytes, RESERVED_SIZE);
	if (!unpack(area, room, volume->bytes))
		memset(reserved, 0, RESERVED_SIZE);
	memcpy(volume->bytes, reserved, RESERVED_SIZE);

	return 0;
}

int action_replay_parse(const struct volume_source *source, struct volume_file *file,
			struct format_error *error)
{
	const size_t offset = file->part->offset;

	if (unpack_volume(source->bytes + offset, source->len - offset, &file->volume))
		return format_no_memory(error);

	return 0;
}

static uint8_t rarest_byte(const uint8_t *bytes, size_t size)
{
	size_t counts[256] = { 0 };
	uint8_t rarest = 0;

	for (size_t i = 0; i < size; i++)
		counts[bytes[i]]++;
	for (unsigned int byte = 0; byte < 256; byte++)
		if (counts[byte] < counts[rarest])
			rarest = byte;

	return rarest;
}

/* How many bytes from @at on are the same as those @distance before. */
static size_t match_length(const struct packer *packer, size_t at, size_t distance)
{
	const size_t most = MIN(COUNT_MAX, packer->size - at);
	size_t count = 0;

	while (count < most && packer->bytes[at + count] == packer->bytes[at + count - distance])
		count++;

	return count;
}

/* Places get one hash only if a whole number of units lies between them. */
static uint32_t hash_at(const struct packer *packer, size_t at)
{
	const uint32_t word = bytes_le(packer->bytes + at, MIN(4, packer->size - at));
	const uint32_t phase = at % packer->method->distance_unit;

	return (word * UINT32_C(2654435761) >> (32 - HASH_BITS)) ^ phase;
}

static void remember(struct packer *packer, size_t at)
{
	const uint32_t hash = hash_at(packer, at);

	packer->earlier[at] = packer->latest[hash];
	packer->latest[hash] = at + 1;
}

/* Returns the length of the best copy, or 0. */
static size_t find_copy(const struct packer *packer, size_t at, uint32_t *operand)
{
	const unsigned int unit = packer->method->distance_unit;
	uint32_t place = packer->latest[hash_at(packer, at)];
	size_t best = 0;

	for (int tries = 0; place && tries < TRIES && best < COUNT_MAX; tries++) {
		const size_t distance = at - (place - 1);
		const size_t count = match_length(packer, at, distance);

		if (distance % unit == 0 && distance / unit <= DISTANCE_MAX && count > best &&
		    count >= COPY_MIN) {
			best = count;
			*operand = distance / unit;
		}
		place = packer->earlier[place - 1];
	}

	return best;
}

/* Returns the length of the run, or 0 if it is too short to pay. */
static size_t find_run(const struct packer *packer, size_t at, uint32_t *operand)
{
	const size_t count = MIN(1 + match_length(packer, at + 1, 1), COUNT_MAX);

	*operand = packer->bytes[at];
	if (count < 4)
		return 0;

	return count;
}

static void emit(struct packer *packer, size_t size, uint32_t value)
{
	bytes_put_be(packer->packed + packer->len, size, value);
	packer->len += size;
}

/* Packs the next run, copy or byte. Returns how many bytes that was. */
static size_t pack_next(struct packer *packer, size_t at)
{
	const uint8_t key = packer->packed[AT_KEY];
	size_t count, operand_size;
	uint32_t operand = 0;

	if (packer->method->distance_unit) {
		count = find_copy(packer, at, &operand);
		operand_size = 2;
	} else {
		count = find_run(packer, at, &operand);
		operand_size = 1;
	}

	if (!count) {
		emit(packer, 1, packer->bytes[at]);
		if (packer->bytes[at] == key)
			emit(packer, 1, 0);
		return 1;
	}

	emit(packer, 1, key);
	emit(packer, 1, count);
	emit(packer, operand_size, operand);

	return count;
}

static void pack(struct packer *packer)
{
	memcpy(packer->packed, packer->method->name, AT_KEY);
	packer->packed[AT_KEY] = rarest_byte(packer->bytes, packer->size);
	packer->len = HEADER_SIZE;

	for (size_t at = 0; at < packer->size;) {
		const size_t end = at + pack_next(packer, at);

		for (; at < end; at++)
			if (packer->method->distance_unit)
				remember(packer, at);
	}
	bytes_put_be(packer->packed + AT_LENGTH, 4, packer->len);
}

/* @out has the old area. What lies behind the new saves stays. */
static int pack_into(const struct volume *volume, struct volume_bytes *out,
		     struct format_error *error)
{
	struct packer *packer = calloc(1, sizeof(*packer));
	struct volume plain;
	int err = 0;

	if (volume_copy(&plain, volume) || !packer) {
		err = format_no_memory(error);
		goto out;
	}

	memset(plain.bytes, 0, RESERVED_SIZE);
	packer->bytes = plain.bytes;
	packer->size = plain.size;
	packer->method = method_at(out->data, out->len, 0);
	if (!packer->method)
		packer->method = methods;
	pack(packer);

	if (packer->len > out->len)
		err = format_refuse(error, "Make room with `xplorer memcard rm`.",
				    "it is too full: the saves pack to %zu bytes, and it holds %zu",
				    packer->len, out->len);
	else
		memcpy(out->data, packer->packed, packer->len);
out:
	volume_free(&plain);
	free(packer);

	return err;
}

/* An area whose saves are unchanged stays as it is, so that a backup is exact even if damaged. */
int action_replay_build(const struct volume_file *file, struct volume_bytes *out,
			struct format_error *error)
{
	const struct volume_bytes *old = &file->content;
	struct volume before;
	bool is_unchanged;
	int err;

	out->len = old->len;
	if (!out->len || out->len % SATURN_INTERNAL_SIZE)
		out->len = MAX(out->len, ACTION_REPLAY_ROOM);
	out->data = calloc(1, out->len);
	if (!out->data)
		return format_no_memory(error);
	if (!old->len)
		return pack_into(&file->volume, out, error);

	memcpy(out->data, old->data, old->len);
	err = unpack_volume(old->data, old->len, &before);
	is_unchanged = !err && volume_is_same(&before, &file->volume);
	volume_free(&before);
	if (err)
		return format_no_memory(error);
	if (!is_unchanged)
		return pack_into(&file->volume, out, error);

	out->len = old->len;

	return 0;
}
