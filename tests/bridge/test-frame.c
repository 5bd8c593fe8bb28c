// SPDX-License-Identifier: GPL-2.0-or-later
/* The frames of the USB link. */
#include "tests/support/test.h"

#include "bridge/frame.h"

#define TYPE 7
#define TAG  0x12345678

struct tally {
	unsigned int frames, damages;
	struct frame last;
};

static void feed(struct frame_reader *reader, const uint8_t *bytes, size_t len, struct tally *tally)
{
	const uint8_t *end = bytes + len;

	while (bytes != end) {
		const enum frame_event event = frame_read(reader, &bytes, end);

		tally->damages += event == FRAME_DAMAGED;
		tally->frames += event == FRAME_COMPLETE;
		if (event == FRAME_COMPLETE)
			tally->last = reader->frame;
	}
}

TEST(a_frame_has_the_documented_bytes)
{
	static const uint8_t wanted[] = "\xb5\x07\x03\x00\x78\x56\x34\x12"
					"abc"
					"\xb5\x28\x8e\xff\x00";
	uint8_t frame[FRAME_MAX_SIZE];

	assert_int_equal(frame_write(frame, TYPE, TAG, "abc", 3), sizeof(wanted) - 1);
	assert_memory_equal(frame, wanted, sizeof(wanted) - 1);
}

TEST(every_length_arrives_in_pieces_of_any_size)
{
	uint8_t payload[FRAME_MAX_PAYLOAD], frame[FRAME_MAX_SIZE];
	struct frame_reader reader = { 0 };
	struct tally tally = { 0 };
	uint32_t seed = 1;

	for (size_t len = 0; len <= FRAME_MAX_PAYLOAD; len++) {
		size_t size, piece;

		fill_random(payload, len, len);
		size = frame_write(frame, TYPE, TAG + len, payload, len);
		for (size_t at = 0; at < size; at += piece) {
			piece = 1 + next_random(&seed) % 100;
			piece = MIN(piece, size - at);
			feed(&reader, frame + at, piece, &tally);
		}

		assert_int_equal(tally.frames, len + 1);
		assert_int_equal(tally.last.header.type, TYPE);
		assert_int_equal(tally.last.header.tag, TAG + len);
		assert_int_equal(tally.last.header.len, len);
		assert_memory_equal(tally.last.payload, payload, len);
	}
	assert_int_equal(tally.damages, 0);
}

/* After @bytes and padding, the reader must find the next frame, and nothing before it. */
static struct tally read_and_resync(const uint8_t *bytes, size_t len)
{
	static const uint8_t padding[FRAME_PADDING];
	struct frame_reader reader = { 0 };
	struct tally tally = { 0 };
	uint8_t next[FRAME_MAX_SIZE];

	feed(&reader, bytes, len, &tally);
	feed(&reader, padding, sizeof(padding), &tally);
	feed(&reader, next, frame_write(next, TYPE + 1, 0, NULL, 0), &tally);
	assert_int_equal(tally.frames, 1);
	assert_int_equal(tally.last.header.type, TYPE + 1);
	return tally;
}

TEST(any_flipped_bit_is_damage)
{
	uint8_t payload[100], frame[FRAME_MAX_SIZE];
	size_t size;

	fill_random(payload, sizeof(payload), 1);
	size = frame_write(frame, TYPE, TAG, payload, sizeof(payload));
	for (size_t bit = 0; bit < 8 * size; bit++) {
		frame[bit / 8] ^= 1 << bit % 8;
		assert_true(read_and_resync(frame, size).damages > 0);
		frame[bit / 8] ^= 1 << bit % 8;
	}
}

TEST(padding_finds_the_step_after_a_cut_at_either_end)
{
	uint8_t payload[FRAME_MAX_PAYLOAD], frame[FRAME_MAX_SIZE];
	size_t size;

	/* The worst payload: wherever the reader starts in it, the longest frame seems to begin. */
	for (size_t at = 0; at < sizeof(payload); at += sizeof(struct frame_header))
		memcpy(payload + at,
		       &(struct frame_header){ FRAME_SYNC, TYPE, FRAME_MAX_PAYLOAD, 0 },
		       sizeof(struct frame_header));

	size = frame_write(frame, TYPE, TAG, payload, sizeof(payload));
	for (size_t cut = 1; cut < size; cut++) {
		read_and_resync(frame, cut);
		read_and_resync(frame + cut, size - cut);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_frame_has_the_documented_bytes),
		cmocka_unit_test(every_length_arrives_in_pieces_of_any_size),
		cmocka_unit_test(any_flipped_bit_is_damage),
		cmocka_unit_test(padding_finds_the_step_after_a_cut_at_either_end),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
