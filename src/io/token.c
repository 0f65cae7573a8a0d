#include "io/token.h"

#include <math.h>
#include <string.h>

/* To round to the right double, digits from here on count only by whether all are zero. */
enum { MAX_DIGITS = 770 };

token token_of(const char *text) {
    return (token){text, strlen(text)};
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool token_starts_with(token word, const char *text) {
    for (size_t i = 0; text[i]; i++)
        if (i == word.length || lower(word.at[i]) != lower(text[i]))
            return false;
    return true;
}

bool token_is(token word, const char *text) {
    return token_starts_with(word, text) && word.length == strlen(text);
}

bool token_ends_with(token word, const char *text) {
    const size_t length = strlen(text);
    return word.length >= length && token_is(token_after(word, word.length - length), text);
}

/* Removes a sign, and tells whether it was a minus. */
static bool take_sign(token *word) {
    const bool negative = word->length > 0 && word->at[0] == '-';
    if (negative || (word->length > 0 && word->at[0] == '+'))
        *word = token_after(*word, 1);
    return negative;
}

bool token_to_integer(token word, int64_t *value) {
    const bool negative = take_sign(&word);
    int64_t size = 0;
    for (size_t i = 0; i < word.length; i++)
        if (!is_digit(word.at[i]) || __builtin_mul_overflow(size, 10, &size) ||
            __builtin_add_overflow(size, word.at[i] - '0', &size))
            return false;
    *value = negative ? -size : size;
    return word.length > 0;
}

/* The number digits × 10^exponent. */
typedef struct decimal {
    char digits[MAX_DIGITS + sizeof "e+9999"];
    int count;
    int64_t exponent;
    bool has_point;
} decimal;

/* Takes the digits and the point from the front of the word. False if there is no digit. */
static bool take_mantissa(token *word, decimal *number) {
    bool has_digit = false;
    for (; word->length > 0; *word = token_after(*word, 1)) {
        const char c = word->at[0];
        if (c == '.' && !number->has_point) {
            number->has_point = true;
            continue;
        }
        if (!is_digit(c))
            break;
        has_digit = true;
        number->exponent += (number->count == MAX_DIGITS) - number->has_point;
        if (number->count == MAX_DIGITS && c != '0')
            number->digits[MAX_DIGITS - 1] = '1';
        else if (number->count < MAX_DIGITS && (number->count > 0 || c != '0'))
            number->digits[number->count++] = c;
    }
    return has_digit;
}

/* Fortran writes D for E, and leaves the letter out of an exponent with three digits. */
static bool add_exponent(token word, decimal *number) {
    int64_t exponent = 0;
    if (lower(word.at[0]) == 'e' || lower(word.at[0]) == 'd')
        word = token_after(word, 1);
    else if (word.length != 4 || !number->has_point)
        return false;
    if (!token_to_integer(word, &exponent))
        return false;
    number->exponent += MAX(-INT32_MAX, MIN(exponent, INT32_MAX));
    return true;
}

/* Written without a point, the number means the same to strtod in every locale. */
static double round_decimal(decimal *number) {
    static const double POWERS[] = {1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                    1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    if (number->count <= 15 && number->exponent <= 0 && -number->exponent < LENGTH(POWERS)) {
        int64_t whole = 0; /* both operands are exact, so the division rounds correctly */
        token_to_integer((token){number->digits, (size_t)number->count}, &whole);
        return (double)whole / POWERS[-number->exponent];
    }
    /* snprintf would cost as much as strtod. Past four digits, every exponent is out of range. */
    char *out = number->digits + number->count;
    *out++ = 'e';
    *out++ = number->exponent < 0 ? '-' : '+';
    for (int place = 1000; place > 0; place /= 10)
        *out++ = (char)('0' + MIN(llabs(number->exponent), 9999) / place % 10);
    *out = 0;
    return strtod(number->digits, NULL);
}

bool token_to_real(token word, double *value) {
    const double sign = take_sign(&word) ? -1 : 1;
    const bool is_nan = token_is(word, "nan") || token_starts_with(word, "nan(");
    if (is_nan || token_is(word, "inf") || token_is(word, "infinity")) {
        *value = is_nan ? NAN : sign * INFINITY;
        return true;
    }
    decimal number; /* clearing the digits would cost more than reading them */
    number.count = 0;
    number.exponent = 0;
    number.has_point = false;
    if (!take_mantissa(&word, &number) || (word.length > 0 && !add_exponent(word, &number)))
        return false;
    *value = sign * round_decimal(&number);
    return true;
}

pwg_status token_copy(token word, arena *scratch, char **text) {
    ARENA_NEW(scratch, *text, word.length + 1);
    memcpy(*text, word.at, word.length);
    return PWG_OK;
}

token_text token_format(token word) {
    token_text shown = {{0}};
    const size_t length = MIN(word.length, sizeof shown.text - 4);
    for (size_t i = 0; i < length; i++)
        shown.text[i] = (char)(word.at[i] >= ' ' && word.at[i] <= '~' ? word.at[i] : '?');
    if (length < word.length)
        memset(shown.text + length, '.', 3);
    return shown;
}
