<?php
/**
 * Plugin Name: track-elements
 * Description: Sends page views, comments and the tracking declared in your markup to your own endpoint.
 * Requires at least: 6.1
 * Requires PHP: 7.4
 * License: MIT
 */

namespace TrackElements;

defined('ABSPATH') || exit;

const OPTION = 'track_elements_endpoint';
const IMPLIED_OPTION = 'track_elements_consent_implied';
const COMMENT_FORM = 'comment';
const LAST_IN_FOOTER = 10000;
/** Authors get no sink and no replay: either would act on every visitor. A second page tag would count twice. */
const AUTHORS_TAGS = ['scope', 'click', 'visible', 'event', 'links', 'scroll', 'media', 'form', 'section', 'field'];
/** Without `selector`, an author's tags reach no further than their own post. */
const AUTHORS_ATTRIBUTES = 'name kind data-* interactive disabled pages once on buffer ratio dwell viewable repeat ' .
	'marks extensions conversion success invalid names type';
/** A start or end tag of ours, whose quoted values may hold any sign. */
const TAG = '#<(/?)(track-[a-z]+)((?:"[^"]*"|\'[^\']*\'|[^\'">])*)>#i';

// The script. The build appends it to this file, so that the plugin is one file and needs no other host.

function script_version() {
	return (string) filemtime(__FILE__);
}

if (isset($_GET['track-elements-script'])) {
	header('Content-Type: text/javascript');
	header('Cache-Control: public, max-age=31536000, immutable');
	exit(file_get_contents(__FILE__, false, null, __COMPILER_HALT_OFFSET__));
}

function own_script() {
	return add_query_arg('track-elements-script', script_version(), home_url('/'));
}

function script_address() {
	return apply_filters('track_elements_script', own_script());
}

/** Another address may be the loader's, which has to be a module. */
function is_module() {
	return script_address() !== own_script();
}

function script_tag() {
	return wp_get_script_tag(['src' => script_address()] + (is_module() ? ['type' => 'module'] : ['defer' => true]));
}

// The sink.

function has_consent_api() {
	return function_exists('wp_has_consent');
}

function sink_tag($overrides = []) {
	$attributes = ['endpoint' => get_option(OPTION), 'idempotent' => true, 'visit' => true];
	if (has_consent_api()) $attributes += ['consent-from' => 'wordpress', 'consent-implied' => (bool) get_option(IMPLIED_OPTION)];
	$html = '<track-sink hidden';
	foreach (array_merge(apply_filters('track_elements_sink', $attributes), $overrides) as $name => $value) {
		if ($value === true) $html .= ' ' . sanitize_key($name);
		elseif ($value) $html .= sprintf(' %s="%s"', sanitize_key($name), esc_attr($value));
	}
	return $html . '></track-sink>';
}

function is_tracking() {
	return get_option(OPTION) && !is_preview() && !is_customize_preview();
}

add_filter('wp_consent_api_registered_' . plugin_basename(__FILE__), '__return_true');

add_action('wp_head', function () {
	if (is_tracking() && !is_module()) echo script_tag();
});

// Our tags are hidden and stand last, so that they take no cell of a grid and no place that a theme's selectors count.
// A module has to wait until here too: Firefox ignores an import map that follows one, and the theme's scripts then fail.
add_action('wp_footer', function () {
	if (!is_tracking()) return;
	echo sink_tag(), '<track-page hidden></track-page>';
	if (did_action('comment_form')) echo comment_form_tag();
	if (is_module()) echo script_tag();
}, LAST_IN_FOOTER);

// The setting.

function clean_endpoint($given) {
	$given = trim((string) $given);
	if ($given === '' || preg_match('#^(https?://[^/\s]+|/)\S*$#i', $given)) return esc_url_raw($given);
	$message = sprintf('"%s" is not an address. Write it in full, as in https://stats.example.org/collect.', $given);
	add_settings_error(OPTION, 'not-an-address', esc_html($message));
	return get_option(OPTION);
}

function print_setting() {
	printf(
		'<input id="%1$s" name="%1$s" class="regular-text code" value="%2$s" placeholder="https://stats.example.org/collect">',
		OPTION,
		esc_attr(get_option(OPTION))
	);
	$consent = has_consent_api()
		? 'Events wait until the visitor allows statistics in your consent banner.'
		: 'The WP Consent API plugin is not active, so events are sent without asking the visitor.';
	echo '<p class="description">Where events are sent. While it is empty, nothing is tracked. ', $consent, '</p>';
}

function print_implied_setting() {
	// It is offered ticked to a new site only. One that is already set up sends no more until its owner says so.
	$is_on = get_option(IMPLIED_OPTION, get_option(OPTION) ? '' : '1');
	printf(
		'<label><input type="checkbox" name="%s" value="1" %s> Also count visitors whom your consent plugin does not ask to opt in</label>',
		IMPLIED_OPTION,
		checked((bool) $is_on, true, false)
	);
	echo '<p class="description">That is where it reports an opt-out rule for their region. Anyone who has been asked to opt in is still counted only after a yes.</p>';
}

add_action('admin_init', function () {
	register_setting('general', OPTION, ['sanitize_callback' => __NAMESPACE__ . '\clean_endpoint']);
	add_settings_field(OPTION, 'Tracking endpoint', __NAMESPACE__ . '\print_setting', 'general', 'default', ['label_for' => OPTION]);
	if (!has_consent_api()) return;
	register_setting('general', IMPLIED_OPTION, ['sanitize_callback' => fn($given) => $given ? '1' : '']);
	add_settings_field(IMPLIED_OPTION, 'Implied consent', __NAMESPACE__ . '\print_implied_setting', 'general');
});

add_filter('plugin_action_links_' . plugin_basename(__FILE__), function ($links) {
	return array_merge([sprintf('<a href="%s">Settings</a>', esc_url(admin_url('options-general.php#' . OPTION)))], $links);
});

// What authors may write.

add_filter('wp_kses_allowed_html', function ($tags, $context) {
	if ($context !== 'post') return $tags;
	foreach (AUTHORS_TAGS as $name) $tags["track-$name"] = array_fill_keys(explode(' ', AUTHORS_ATTRIBUTES), true);
	return $tags;
}, 10, 2);

// kses takes any `data` attribute for an address, and cuts it at each colon. The elements read this one as well.
add_filter('pre_kses', function ($html) {
	return preg_replace_callback(TAG, function ($tag) {
		return preg_replace('#(?:"[^"]*"|\'[^\']*\')(*SKIP)(*FAIL)|(?<=\s)data(?=\s*=)#i', 'data-track-data', $tag[0]);
	}, $html) ?? $html;
}, 9);

/**
 * wpautop takes our tags for <track>, and removes the space around them. While it runs, a wrapper round blocks or
 * paragraphs poses as a block that it knows, and any other as a tag that it does not.
 */
function disguise_wrappers($html) {
	if (!preg_match_all(TAG, $html, $tags, PREG_SET_ORDER | PREG_OFFSET_CAPTURE)) return $html;
	$holds_blocks = '#\n\s*\n|<(p|div|[uod]l|h[1-6]|table|form|fieldset|figure|section|article|aside|blockquote|details|pre|hr)[\s/>]#i';
	$open = [];
	$disguises = [];
	foreach ($tags as $index => [[$whole, $at], [$slash], [$name], [$attributes]]) {
		$disguises[$index] = "<{$slash}inline-$name$attributes>";
		if (!$slash) $open[strtolower($name)][] = $index;
		elseif (!empty($open[strtolower($name)])) {
			$start = array_pop($open[strtolower($name)]);
			$from = $tags[$start][0][1] + strlen($tags[$start][0][0]);
			$inside = substr($html, $from, $at - $from);
			// A shortcode becomes its blocks only after wpautop has run.
			$is_alone = preg_match('#(^|\n)[ \t]*$#D', substr($html, 0, $tags[$start][0][1])) && preg_match('#^\s*\[[\w-]+.*\]\s*$#s', $inside);
			$holds_form = strtolower($name) === 'track-form' && preg_match('#\[[\w-]+#', $inside);
			if (!$is_alone && !$holds_form && !preg_match($holds_blocks, $inside)) continue;
			// Without the blank lines, the first and last paragraphs inside would each lose a tag.
			$disguises[$start] = "<hgroup block-$name{$tags[$start][3][0]}>\n\n";
			$disguises[$index] = "\n\n</hgroup>";
		}
	}
	foreach (array_reverse($tags, true) as $index => [[$whole, $at]]) {
		$html = substr_replace($html, $disguises[$index], $at, strlen($whole));
	}
	return $html;
}

function reveal_wrappers($html) {
	$open = [];
	return preg_replace_callback('#<(/?)(?:inline-(track-)|hgroup\b(?: block-(track-[a-z]+))?)#i', function ($tag) use (&$open) {
		if (!empty($tag[2])) return "<$tag[1]$tag[2]";
		if ($tag[1]) return '</' . (array_pop($open) ?? 'hgroup');
		return '<' . ($open[] = $tag[3] ?? 'hgroup');
	}, $html) ?? $html;
}

foreach (['the_content', 'the_excerpt', 'widget_text_content', 'term_description'] as $filter) {
	add_filter($filter, __NAMESPACE__ . '\disguise_wrappers', 9);
	add_filter($filter, __NAMESPACE__ . '\reveal_wrappers', 11);
}

// The comment form. Only the server knows whether it took a comment, so it raises the conversion and the refusal.

function comment_event($kind) {
	return sprintf('<track-event hidden kind="%s" name="%s"></track-event>', $kind, COMMENT_FORM);
}

/** A wrapper would come between the form and its children in the theme's CSS. A theme may give the form any id. */
function comment_form_tag() {
	return sprintf('<track-form hidden name="%s" conversion="manual" selector="form:has([name=comment_post_ID])"></track-form>', COMMENT_FORM);
}

// The address carries a ticket that is good once, so that a reload or a shared link converts nobody.
add_filter('comment_post_redirect', function ($location, $comment) {
	if (!get_option(OPTION) || in_array($comment->comment_approved, ['spam', 'trash'], true)) return $location;
	$ticket = strtolower(wp_generate_password(12, false));
	set_transient("track_elements_$ticket", 1, 10 * MINUTE_IN_SECONDS);
	return add_query_arg('commented', $ticket, $location);
}, 10, 2);

add_action('template_redirect', function () {
	$ticket = is_string($_GET['commented'] ?? null) ? sanitize_key($_GET['commented']) : '';
	if (!$ticket || !get_transient("track_elements_$ticket")) return;
	nocache_headers();
	add_action('wp_footer', function () use ($ticket) {
		if (delete_transient("track_elements_$ticket")) echo comment_event('form_conversion');
	}, LAST_IN_FOOTER);
});

/** Where the banner's script decides the rule, the server's may not be this visitor's. */
function is_implied_on_server() {
	return get_option(IMPLIED_OPTION) && strpos(apply_filters('wp_get_consent_type', ''), 'optout') !== false &&
		!apply_filters('wp_consent_api_waitfor_consent_hook', false);
}

// The page on which WordPress refuses a comment has no theme and no banner, so the server reads the visitor's choice.
add_filter('wp_die_handler', function ($handler) {
	if (($GLOBALS['pagenow'] ?? '') !== 'wp-comments-post.php' || !get_option(OPTION)) return $handler;
	return function ($message, ...$rest) use ($handler) {
		$prefix = apply_filters('wp_consent_cookie_prefix', 'wp_consent');
		$choice = $_COOKIE["{$prefix}_statistics"] ?? '';
		$is_allowed = has_consent_api() && ($choice === 'allow' || (!$choice && is_implied_on_server()));
		$tracking = script_tag() . sink_tag($is_allowed ? ['consent-from' => false] : []) . comment_event('form_field_error');
		$handler(is_string($message) ? $message . $tracking : $message, ...$rest);
	};
});

__halt_compiler();
