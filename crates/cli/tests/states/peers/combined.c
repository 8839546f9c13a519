// The combined presets, stepped plainly. Usage: combined NAME COUNT WORD...
// It prints COUNT outputs, and then the words that it ends with.
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static uint64_t state[5];

static uint32_t half_mwc(int place, uint32_t multiplier) {
    uint32_t word = (uint32_t)state[place];
    return (uint32_t)(state[place] = multiplier * (word % 65536) + word / 65536);
}

static uint32_t lcg(int place, uint32_t multiplier, uint32_t increment) {
    return (uint32_t)(state[place] = (uint32_t)(multiplier * state[place] + increment));
}

static uint32_t xorshift(int place, int left, int right, int last) {
    uint32_t word = (uint32_t)state[place];
    word ^= word << left;
    word ^= word >> right;
    word ^= word << last;
    return (uint32_t)(state[place] = word);
}

static uint32_t cong(void) { return lcg(0, 69069, 362437); }
static uint32_t shr3(void) { return xorshift(0, 17, 13, 5); }
static uint32_t kiss_mwc(void) { return half_mwc(0, 36969) * 65536 + half_mwc(1, 18000); }
static uint32_t kiss(void) { return (kiss_mwc() ^ lcg(2, 69069, 1234567)) + xorshift(3, 17, 13, 5); }
static uint32_t v8(void) { return half_mwc(0, 18030) * 65536 + half_mwc(1, 36969) % 65536; }
static uint32_t marsaglia(void) { return half_mwc(0, 18000) * 65536 + half_mwc(1, 30903) % 65536; }

static uint32_t jkiss(void) {
    state[0] = 4294584393u * (state[0] & UINT32_MAX) + (state[0] >> 32);
    return (uint32_t)state[0] + lcg(1, 314527869, 1234567) + xorshift(2, 5, 7, 22);
}

static uint32_t xorshift160(void) {
    uint32_t oldest = (uint32_t)(state[0] ^ state[0] >> 7), newest = (uint32_t)state[4];
    memmove(state, state + 1, 4 * sizeof *state);
    state[4] = newest ^ newest << 6 ^ oldest ^ oldest << 13;
    return (uint32_t)((2 * state[1] + 1) * state[4]);
}

static const struct {
    const char *name;
    uint32_t (*next)(void);
} presets[] = {{"cong", cong},  {"kiss99-shr3", shr3}, {"kiss99-mwc", kiss_mwc},         {"kiss99", kiss},
               {"mwc1616", v8}, {"jkiss", jkiss},      {"mwc1616-marsaglia", marsaglia}, {"xorshift160", xorshift160}};

int main(int argc, char **argv) {
    for (int place = 3; place < argc; place++) state[place - 3] = strtoull(argv[place], NULL, 10);
    for (size_t preset = 0; preset < sizeof presets / sizeof *presets; preset++) {
        if (strcmp(argv[1], presets[preset].name) != 0) continue;
        for (long left = atol(argv[2]); left > 0; left--) printf("%" PRIu32 "\n", presets[preset].next());
        for (int place = 3; place < argc; place++) printf("%" PRIu64 "%c", state[place - 3], place + 1 < argc ? ' ' : '\n');
        return 0;
    }
    return 1;
}
