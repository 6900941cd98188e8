# shellcheck shell=bash
# Installs the browsers and drivers that the tests use. An environment variable can name one that is not on PATH.

install_browsers() {
  local missing=()
  [ -n "${CHROMIUM:-}" ] || has chromium || has chromium-browser || has google-chrome || missing+=(chromium fonts-inter)
  [ -n "${CHROMEDRIVER:-}" ] || has chromedriver || missing+=(chromium-driver)
  [ -n "${FIREFOX:-}" ] || has firefox-esr || has firefox || missing+=(firefox-esr)
  if [ "$(uname)" = Linux ]; then
    [ -n "${WEBKIT_DRIVER:-}" ] || has WebKitWebDriver || missing+=(webkit2gtk-driver)
    has xvfb-run || missing+=(xvfb xauth)
  fi
  [ ${#missing[@]} = 0 ] && return

  has apt-get || fail "the tests need Chromium, chromedriver and Firefox, and on Linux also WebKitWebDriver and xvfb-run." \
    "Install those that are missing. If one is not on PATH, set CHROMIUM, CHROMEDRIVER, FIREFOX or WEBKIT_DRIVER to it."
  apt_install "${missing[@]}"
}
